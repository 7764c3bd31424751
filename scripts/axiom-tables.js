// Rewrites the tables in docs/axioms.md from the checker. After `npm run build`: node scripts/axiom-tables.js
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';

export const PAGE = new URL('../docs/axioms.md', import.meta.url);

/** The results that stand for the rest in the table of Φs. */
const SHOWN = ['Theorem 3', 'Theorem 4', 'Theorem 5', 'Theorem 6', 'Theorem 9', 'Theorem 11'];

const table = (head, rows) =>
  [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ').replaceAll('*', '\\*')} |`).join('\n');

/** One row for each Φ and each set of cones on which it has the same report. */
function verdicts(registry, reportOf) {
  return registry.names('phi').flatMap((name) => {
    const groups = new Map();
    for (const cone of registry.names('cones')) {
      const report = reportOf(name, cone);
      if (!report) continue;
      const refuted = Object.keys(report.axioms).filter((axiom) => report.axioms[axiom].verdict === 'refuted');
      const vacuous = Object.keys(report.axioms).filter((axiom) => report.axioms[axiom].vacuous);
      const theorems = SHOWN.map((shown) => {
        const routes = report.theorems.filter((theorem) => theorem.name === shown);
        return routes.map(({ through }) => through?.replace('Remark ', 'R') ?? 'yes').join(', ') || 'no';
      });
      const cells = [refuted.join(', ') || 'none', vacuous.join(', '), ...theorems].join(' | ');
      groups.set(cells, [...(groups.get(cells) ?? []), cone]);
    }
    const all = registry.names('cones').length;
    return [...groups].map(([cells, cones]) => [`\`${name}\``, cones.length === all ? 'all' : cones.join(', '), cells]);
  });
}

/** The page with fresh tables. `reportOf(phi, cone)` takes names, and gives nothing for a cone that Φ does not serve. */
export function withTables(page, { AXIOMS, THEOREMS }, registry, reportOf) {
  const tables = {
    axioms: table(['Axiom', 'In short'], Object.entries(AXIOMS)),
    verdicts: table(
      ['Φ', 'Cones', 'Refuted', 'Vacuous', ...SHOWN.map((name) => name.replace('Theorem', 'Th.'))],
      verdicts(registry, reportOf),
    ),
    theorems: table(
      ['Result', 'Says', 'Asks of Φ', 'Restricted forms serve by'],
      THEOREMS.map(({ name, says, axioms, restrictedBy = '' }) => [name, says, axioms.join(', '), restrictedBy]),
    ),
  };
  const filled = page.replace(/(<!-- table: (\w+) -->)[^]*?(<!-- end -->)/g, (_, open, name, close) =>
    [open, tables[name], close].join('\n\n'),
  );
  return format(filled, { parser: 'markdown', singleQuote: true, printWidth: 120 });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const built = (name) => import(new URL(`../packages/${name}/dist/index.js`, import.meta.url).href);
  const [axioms, registry] = [await built('axioms'), (await built('solver')).builtins()];
  function reportOf(name, coneName) {
    const [phi, cone] = [registry.create('phi', name), registry.get('cones', coneName)(3)];
    return phi.bind(cone) && axioms.checkAxioms(phi, cone);
  }
  writeFileSync(PAGE, await withTables(readFileSync(PAGE, 'utf8'), axioms, registry, reportOf));
}
