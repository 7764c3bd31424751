import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { MAX_ALIASED, MAX_DEPTH, TOO_DEEP } from './limits.js';
import { readRun } from './number-runs.js';
import type { Tree } from './parse.js';
import { holdsLabels, Pitfalls } from './pitfalls.js';

/** A tree as plain data, with warnings of what may not have been meant as it was read. */
export function convertTree(tree: Tree): { data: unknown; warnings: string[] } {
  const { text, runs, refuse } = tree;
  const pitfalls = new Pitfalls(tree);
  const anchors = new Map<string, { value: unknown; weight: number }>();
  /** The values and characters so far, and those of them that aliases stand for. */
  let weight = 0;
  let aliased = 0;

  function convert(node: ParsedNode | null, keys: readonly string[], depth: number): unknown {
    if (!node) return null;
    const [offset] = node.range;
    if (depth > MAX_DEPTH) throw refuse('limit-exceeded', TOO_DEEP, offset);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor) throw refuse('syntax', `there is no complete anchor &${node.source} before this alias`, offset);
      weight += anchor.weight;
      aliased += anchor.weight;
      if (aliased <= MAX_ALIASED) return anchor.value;
      throw refuse('limit-exceeded', `aliases may stand for at most ${MAX_ALIASED} values in all`, offset);
    }
    pitfalls.check(node, keys);
    const before = weight++;
    const value = isSeq(node)
      ? toList(node, keys, depth)
      : isMap(node)
        ? toMap(node, keys, depth)
        : toValue(node, keys);
    if (typeof value === 'string') weight += value.length;
    if (node.anchor) anchors.set(node.anchor, { value, weight: weight - before });
    return value;
  }

  function toList({ items }: YAMLSeq.Parsed, keys: readonly string[], depth: number): unknown[] {
    const list: unknown[] = [];
    for (const item of items) {
      const run = runs.get(item);
      if (run) weight += readRun(text, run, list);
      else list.push(convert(item, keys, depth + 1));
    }
    return list;
  }

  function toMap({ items, range: [offset] }: YAMLMap.Parsed, keys: readonly string[], depth: number): object {
    const map: Record<string, unknown> = Object.create(null);
    for (const pair of items) {
      const key = isScalar(pair.key) ? String(pair.key.value) : '';
      if (/^\/[/*]/.test(key)) throw refuse('syntax', "a comment begins with '#'", pair.key.range[0]);
      if (key in map) throw refuse('duplicate-name', `the key '${key}' stands twice`, pair.key?.range[0] ?? offset);
      map[key] = convert(pair.value, [...keys, key], depth + 1);
    }
    const sources = map['<<'];
    delete map['<<'];
    if (sources !== undefined && !merge(map, sources))
      throw refuse('syntax', "'<<' takes a map, as in <<: *name", offset);
    return map;
  }

  return { data: convert(tree.root, [], 0), warnings: pitfalls.warnings };
}

/** A label such as 007 keeps its zeros, as it does in a table's file. */
const toValue = ({ value, source }: Scalar.Parsed, [section]: readonly string[]): unknown =>
  holdsLabels(section) && typeof value === 'number' && /^0\d+$/.test(source) ? source : value;

/** `<<` brings in the keys of a map, or of a list of maps, that are not given beside it. */
function merge(map: Record<string, unknown>, sources: unknown): boolean {
  return [sources].flat().every((source) => {
    if (typeof source !== 'object' || !source || Array.isArray(source)) return false;
    for (const [key, value] of Object.entries(source)) if (!(key in map)) map[key] = value;
    return true;
  });
}
