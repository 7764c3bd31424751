import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** To YAML a formula is one plain value, so its functions, numbers and relations are found by their look. */
function formulas(): Extension {
  const marks = ['function', 'number', 'relation'].map((kind) => Decoration.mark({ class: `formula-${kind}` }));
  const matcher = new MatchDecorator({
    regexp: /(\b[a-z]\w*(?=\())|((?<![\p{L}\w])\d+\.?\d*(?:[eEdD][-+]?\d+)?)|([<>=]=|[≤≥])/gu,
    decorate(add, from, to, match, view) {
      const node = syntaxTree(view.state).resolveInner(from, 1);
      if (node.name === 'Comment' || node.parent?.name === 'Key') return;
      add(from, to, marks[match.slice(1).findIndex(Boolean)]);
    },
  });
  return ViewPlugin.define(
    (view) => ({
      marks: matcher.createDeco(view),
      update(update: ViewUpdate) {
        this.marks = matcher.createDeco(update.view);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

/** Highlighting in the page's own colours, which follow light and dark. */
export function appearance(isModel: boolean): Extension {
  const style = HighlightStyle.define([
    { tag: tags.comment, color: 'var(--quiet)' },
    { tag: tags.propertyName, color: 'var(--colour-0)' },
    { tag: [tags.separator, tags.brace, tags.squareBracket], color: 'var(--quiet)' },
  ]);
  const theme = EditorView.theme({
    '&': { height: '100%', fontSize: '13px' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
    '.cm-content': { padding: '8px 0', caretColor: 'var(--ink)' },
    // A wrapped line hangs, so that it does not look like a new key.
    '.cm-line': { paddingLeft: 'calc(6px + 4ch)', textIndent: '-4ch' },
    '.cm-gutters': { border: 'none', background: 'var(--paper)', color: 'var(--quiet)' },
    '.cm-tooltip': { border: '1px solid var(--rule)', background: 'var(--panel)' },
    '.cm-lintRange-error': { backgroundColor: 'color-mix(in srgb, var(--bad) 18%, transparent)' },
    '.formula-function': { color: 'var(--colour-3)' },
    '.formula-number': { color: 'var(--colour-2)' },
    '.formula-relation': { color: 'var(--colour-1)' },
  });
  return isModel ? [yaml(), syntaxHighlighting(style), formulas(), theme] : theme;
}
