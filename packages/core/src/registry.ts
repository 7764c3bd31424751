import type { Cone } from './contracts/cone.js';
import { CONTRACT_VERSION, type Choice, type Plugin, type PluginEntries } from './contracts/plugin.js';
import { AlmError, unknownName } from './errors.js';
import { KIND_LABELS, PLUGIN_KINDS } from './kinds.js';

type Kind = keyof PluginEntries;
type PartOf<K extends Kind> = ReturnType<PluginEntries[K]>;

/** Parts by kind and name. Registries share nothing with one another. */
export interface Registry {
  /** Adds all of a plugin's parts, or none if one is refused. Adding the same plugin again does nothing. */
  use(plugin: Plugin): Registry;
  /** The names of one kind, in the order in which they were added. */
  names(kind: Kind): string[];
  /** The factory, or the cone family, of this name. A cone's name may hold parameters: `'power:alpha=0.3'`. */
  get<K extends Kind>(kind: K, name: string): PluginEntries[K];
  /** Makes the part that `'NAME'` or `'NAME:key=value,…'` stands for. A part is returned as it is. */
  create<K extends Exclude<Kind, 'cones'>>(kind: K, choice: Choice<PartOf<K>>): PartOf<K>;
}

/** An empty registry. */
export function createRegistry(): Registry {
  const tables = new Map(PLUGIN_KINDS.map((kind) => [kind, new Map<string, { entry: unknown; owner: string }>()]));
  const used = new Set<Plugin>();

  function table(kind: Kind): Map<string, { entry: unknown; owner: string }> {
    const found = tables.get(kind);
    if (!found) throw unknownName('kind of part', kind, PLUGIN_KINDS);
    return found;
  }

  const registry: Registry = {
    use(plugin) {
      if (used.has(plugin)) return registry;
      checkPlugin(plugin);
      const entries = PLUGIN_KINDS.flatMap((kind) =>
        Object.entries(plugin[kind] ?? {}).map((pair) => [kind, ...pair] as const),
      );
      for (const [kind, name, entry] of entries) {
        const place = { path: `${plugin.name}.${kind}.${name}` };
        if (typeof entry !== 'function') {
          throw new AlmError('invalid-plugin', `must be a function that makes the ${KIND_LABELS[kind]}`, place);
        }
        const owner = table(kind).get(name)?.owner;
        if (owner)
          throw new AlmError('duplicate-name', `${owner} already has a ${KIND_LABELS[kind]} of this name`, place);
      }
      for (const [kind, name, entry] of entries) table(kind).set(name, { entry, owner: plugin.name });
      used.add(plugin);
      return registry;
    },
    names: (kind) => [...table(kind).keys()],
    get(kind, name) {
      const found = table(kind).get(name);
      if (found) return found.entry as never;
      if (kind !== 'cones' || !String(name).includes(':'))
        throw unknownName(KIND_LABELS[kind], name, table(kind).keys());
      const [bare, parameters] = parseChoice(name);
      const family = registry.get('cones', bare);
      const known = family.parameters ?? [];
      const stray = Object.keys(parameters).find((key) => !known.includes(key));
      if (stray) throw unknownName(`parameter of the cone ${bare}`, stray, known);
      return ((size: number) => family(size, parameters as never)) as never;
    },
    create(kind, choice) {
      if (typeof choice !== 'string') return choice;
      const [name, options] = parseChoice(choice);
      return registry.get(kind, name)(options as never) as never;
    },
  };
  return registry;
}

/** The cone that a name such as `'power:alpha=0.3'` stands for, if the registry has its family. */
export function registeredCone(
  registry: Pick<Registry, 'names' | 'get'>,
  name: string,
  size: number,
): Cone | undefined {
  return registry.names('cones').includes(name.split(':')[0]) ? registry.get('cones', name)(size) : undefined;
}

function checkPlugin(plugin: Plugin): void {
  if (typeof plugin?.name !== 'string' || !plugin.name) {
    throw new AlmError(
      'invalid-plugin',
      "a plugin is an object with a name and a contract: its package's default export",
    );
  }
  if (plugin.contract !== CONTRACT_VERSION) {
    const reason = `implements contract version ${plugin.contract}, but this @alm/core has version ${CONTRACT_VERSION}`;
    throw new AlmError('contract-mismatch', reason, { path: plugin.name });
  }
  const known = ['name', 'contract', ...PLUGIN_KINDS];
  const stray = Object.keys(plugin).find((key) => !known.includes(key));
  if (stray) throw unknownName('kind of part', stray, known, { path: plugin.name });
}

/** Splits `NAME:key=value,…`. A value that reads as a number or as true or false becomes one. */
function parseChoice(text: string): [name: string, options: object] {
  const [name, ...rest] = text.split(':');
  const pairs = rest.length ? rest.join(':').split(',') : [];
  const seen = new Set<string>();
  const options = pairs.map((pair) => {
    const [, key, word] = /^\s*([^=\s]+)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
    if (!key) throw new AlmError('invalid-option', `expected key=value, not '${pair}'`, { path: name });
    if (seen.has(key)) throw new AlmError('invalid-option', 'is given twice', { path: `${name}.${key}` });
    seen.add(key);
    return [key, word === 'true' || (word !== 'false' && (Number.isNaN(+word) ? word : +word))];
  });
  return [name.trim(), Object.fromEntries(options)];
}
