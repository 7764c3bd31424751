import { missingComma, unclearComma } from '@alm/model';
import { isMap, isScalar, isSeq, type YAMLMap, type ParsedNode, type Scalar, type YAMLSeq } from 'yaml';
import type { Tree } from './parse.js';

/** Each warning costs a search for its line, and the first few show the kind. */
const MOST_WARNINGS = 5;
/** The tags that YAML itself defines, such as `!!str`, begin with this. */
const STANDARD_TAG = 'tag:yaml.org,2002:';

const isPlain = (node: unknown): node is Scalar.Parsed => isScalar(node) && node.type === 'PLAIN';
const isPlainText = (node: unknown): node is Scalar.Parsed => isPlain(node) && typeof node.value === 'string';

/** Whether a section of the model holds labels and cells, and no lists of formulas. */
export const holdsLabels = (section: string): boolean => section === 'tables' || section === 'sets';

/** Finds what is valid YAML, but is read otherwise than the author of a model would expect. */
export class Pitfalls {
  readonly warnings: string[] = [];

  constructor(private readonly tree: Tree) {
    for (const { message, pos } of tree.warnings) {
      this.warn(`${message.charAt(0).toLowerCase()}${message.slice(1).replace(STANDARD_TAG, '!!')}`, pos[0]);
    }
  }

  /** Refuses a node, or warns of it. `keys` lead to it through the maps above it. */
  check(node: ParsedNode, keys: readonly string[]): void {
    if (isSeq(node) && node.flow) this.checkBrackets(node, keys);
    else if (isSeq(node)) this.checkDashes(node, keys);
    else if (isMap(node) && node.flow && keys[0] === 'tables') this.checkRecord(node);
    else if (isPlain(node)) this.checkPlain(node, keys);
  }

  /** In `{ cost: 1,500 }`, YAML takes 500 for a key with no value. */
  private checkRecord({ items }: YAMLMap.Parsed): void {
    const { key } = items.find(({ value }) => !value) ?? {};
    if (!isScalar(key)) return;
    const reason = `a comma splits '${key.source}' off from the value before it: write numbers with no commas, text that has one in quotes, and a list in [ ]`;
    throw this.tree.refuse('syntax', reason, key.range[0]);
  }

  private checkPlain(node: Scalar.Parsed, [section]: readonly string[]): void {
    const { text, refuse } = this.tree;
    const { tag, anchor, range } = node;
    if (tag && !tag.startsWith(STANDARD_TAG)) {
      const reason = `YAML takes '${tag}' for a tag and leaves it out of the formula, which cannot begin with '!'`;
      throw refuse('syntax', reason, text.lastIndexOf('!', range[0] - 1));
    }
    if (!isPlainText(node)) return;
    if (anchor && /^[-+]\s/.test(node.source) && !text.includes(`*${anchor}`)) {
      const reason = `YAML takes '&${anchor}' for an anchor and leaves it out of the formula, which cannot begin with '&'`;
      throw refuse('syntax', reason, text.lastIndexOf('&', range[0]));
    }
    if (section !== 'parameters' && section !== 'variables') return;
    // Outside brackets, a long sum may well go on over several lines.
    const unclear = missingComma(text.slice(range[0], range[1]).replaceAll('\n', ' '));
    if (unclear) throw refuse('syntax', unclear.reason, range[0] + unclear.offset);
  }

  private checkBrackets({ items, range }: YAMLSeq.Parsed, [section]: readonly string[]): void {
    const { text, refuse } = this.tree;
    const list = text.slice(range[0], range[1]);
    const unclear =
      items.every(isPlain) && !list.includes('[', 1) ? unclearComma(list.replace(/#.*/g, blank)) : undefined;
    if (unclear) throw refuse('syntax', unclear.reason, range[0] + unclear.offset);
    if (section === 'constraints') return;
    for (const { source, range } of items.filter(isPlainText)) {
      const missing = missingComma(text.slice(range[0], range[1]));
      if (missing) throw refuse('syntax', missing.reason, range[0] + missing.offset);
      if (holdsLabels(section)) continue;
      // With a name in it, the item may as well be a formula that is oddly spaced.
      const [, next] = /[\w)] ([-+−]\S{1,20})/.exec(source.replace(/\([^()]*\)/g, '(…)')) ?? [];
      if (next) this.warn(`this is read as one formula; is a comma missing before '${next}'?`, range[0]);
    }
  }

  /** A formula that begins a line with `- ` is a list to YAML, and loses its sign. */
  private checkDashes({ items, range: [offset] }: YAMLSeq.Parsed, keys: readonly string[]): void {
    const [section] = keys;
    if (holdsLabels(section)) return;
    const advice =
      "a line that begins with '- ' is an item of a list to YAML: write a minus with no space after it, or put the formula in quotes";
    const wantsFormula =
      section === 'constraints'
        ? keys.at(-1) === 'formula' || (keys.length === 2 && keys[1] !== 'weights' && keys[1] !== '<<')
        : section === 'minimize' || section === 'maximize' || (section === 'define' && items.length === 1);
    if (wantsFormula) throw this.tree.refuse('syntax', advice, offset);
    if (section !== 'constraints' && items.length === 1 && isPlainText(items[0])) this.warn(advice, offset);
  }

  private warn(reason: string, offset: number): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(`line ${this.tree.placeAt(offset).line}: ${reason}`);
  }
}

const blank = (text: string): string => ' '.repeat(text.length);
