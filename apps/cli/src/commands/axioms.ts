import type { AxiomReport, Fault, Witness } from '@alm/axioms';
import { AlmError, type Axiom, type Cone, type Phi, type Registry } from '@alm/core';
import { flagError, type Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import { columns } from '../help.js';
import { formatNumber, jsonLine } from '../output.js';
import { loadRegistry, PLUGIN_FLAGS } from '../registry.js';

/** The least size at which every cone has all its kinds of point: edges, faces and matrices that do not commute. */
const SIZE = 3;
/** A matrix cone of a larger order would take long to make, only to be refused by the checker. */
const LARGEST_SIZE = 64;

const VACUOUS = 'A vacuous axiom speaks of no point of this cone and these multipliers, so it holds for every Φ.\n';

export const axioms: Command = {
  name: 'axioms',
  operands: 'PHI',
  summary: 'Test a Φ against the axioms (A1)–(A15), and list the theorems that apply',
  flags: {
    cone: { value: 'CONE', help: 'The cone to test it on (default: nonpositive)' },
    size: { value: 'N', help: `The cone's dimension, or its order if it is one of matrices (default: ${SIZE})` },
    admissible: { value: 'all|polar', help: 'The set Λ of multipliers (default: the one that the Φ states)' },
    seed: { value: 'N', help: 'Start another search (default: 1)' },
    trials: { value: 'N', help: 'About how many points to try for each axiom (default: 200)' },
    json: { help: 'Print the report as one line of JSON' },
    ...PLUGIN_FLAGS,
  },

  async run(given, host) {
    const registry = await loadRegistry(given, host, false);
    if (given.operands.length !== 1) {
      throw new AlmError('invalid-option', `name one Φ: ${registry.names('phi').join(', ')}`);
    }
    const phi = registry.create('phi', given.operands[0]);
    const cone = readCone(given, registry);
    const admissible = given.text('admissible');
    if (admissible !== undefined && admissible !== 'all' && admissible !== 'polar') {
      throw flagError('admissible', `must be all or polar, not '${admissible}'`);
    }
    const { AXIOMS, checkAxioms, checkPhi } = await import('@alm/axioms');
    const report = checkAxioms(phi, cone, { seed: given.count('seed'), trials: given.positive('trials'), admissible });
    const faults = checkPhi(phi, cone, { report });
    if (given.has('json')) host.out(jsonLine({ phi: phi.name, cone: cone.name, ...report, faults }));
    else host.out(describe(phi, cone, report, faults, AXIOMS));
    return faults.length > 0 ? 1 : 0;
  },
};

function readCone(given: Arguments, registry: Registry): Cone {
  const size = given.count('size') ?? SIZE;
  if (size < 1 || size > LARGEST_SIZE) throw flagError('size', `must be from 1 to ${LARGEST_SIZE}, not ${size}`);
  return registry.get('cones', given.text('cone') ?? 'nonpositive')(size);
}

function describe(phi: Phi, cone: Cone, report: AxiomReport, faults: Fault[], says: Record<Axiom, string>): string {
  const verdicts = Object.entries(report.axioms);
  const refuted = new Map<string, string[]>();
  for (const [axiom, { witness }] of verdicts) {
    if (witness) refuted.set(evidence(witness), [...(refuted.get(evidence(witness)) ?? []), axiom]);
  }
  const theorems = report.theorems.map(
    ({ name, says, through, provided }) => [name, through ? `${says} (by ${through}, if ${provided})` : says] as const,
  );
  return [
    `${phi.name} on the cone ${cone.name} of dimension ${cone.dimension}, for λ ${report.admissible === 'all' ? 'anywhere' : 'in K*'}\n`,
    columns(
      verdicts.map(([axiom, { verdict, vacuous }]) => [
        axiom,
        `${(vacuous ? 'vacuous' : verdict).padEnd(7)}  ${says[axiom as Axiom]}`,
      ]),
    ),
    'A pass means that the search found no witness. It is not a proof.\n',
    ...(verdicts.some(([, { vacuous }]) => vacuous) ? [VACUOUS] : []),
    ...[...refuted].map(([text, names]) => `${names.join(', ')}: ${text}`),
    theorems.length > 0 ? `Results whose hypotheses on Φ passed:\n${columns(theorems)}` : 'No result applies.\n',
    ...(faults.length > 0 ? [`Faults of the plugin:\n${columns(faults.map((f) => [f.check, f.message]))}`] : []),
  ].join('\n');
}

function evidence({ explanation, points }: Witness): string {
  const list = (values: number[]): string => `[${values.map((value) => formatNumber(value)).join(', ')}]`;
  const lines = points.map(
    ({ y, lambda, c, value }) =>
      `  Φ = ${formatNumber(value)} at y = ${list(y)}, λ = ${list(lambda)}, c = ${formatNumber(c)}\n`,
  );
  return `${explanation}.\n${lines.join('')}`;
}
