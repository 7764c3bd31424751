import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Compartment, type Extension, type Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Fault } from '../channel.js';
import { appearance } from './highlighting.js';

interface Props {
  readonly text: string;
  /** A model is highlighted, and a table is not. */
  readonly isModel: boolean;
  readonly fault?: Fault;
  readonly onChange: (text: string) => void;
  readonly onSubmit: () => void;
}

const kind = new Compartment();
const kindOf = (isModel: boolean): Extension => [
  appearance(isModel),
  EditorView.contentAttributes.of({ 'aria-label': isModel ? 'Model' : 'Table' }),
];

/** The editor of one file: another needs another `key`, or undoing would mix them. Tab is left to move the focus. */
export function Editor(props: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const submit = (): boolean => (latest.current.onSubmit(), true);
    editor.current = new EditorView({
      // In a shadow root CodeMirror adopts its styles. Elsewhere it adds a <style>, which the security policy forbids.
      parent: host.current?.attachShadow({ mode: 'open' }),
      doc: props.text,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        kind.of(kindOf(props.isModel)),
        keymap.of([{ key: 'Mod-Enter', run: submit }, ...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.domEventHandlers({ beforeinput: typeOver }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && !state.doc.eq(state.toText(latest.current.text)))
            latest.current.onChange(state.doc.toString());
        }),
      ],
    });
    return () => editor.current?.destroy();
  }, []);
  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.eq(view.state.toText(props.text))) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: props.text } });
  }, [props.text]);
  useLayoutEffect(
    () => editor.current?.dispatch({ effects: kind.reconfigure(kindOf(props.isModel)) }),
    [props.isModel],
  );
  useLayoutEffect(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, props.fault)));
  }, [props.fault]);

  return <div class="editor" ref={host} />;
}

/** Left to itself, Chromium gives text that replaces highlighted text an inline style, which the policy forbids. */
function typeOver(event: InputEvent, view: EditorView): boolean {
  const { state } = view;
  if (event.inputType !== 'insertText' || event.data === null || state.selection.main.empty) return false;
  view.dispatch(state.replaceSelection(event.data), { scrollIntoView: true, userEvent: 'input.type' });
  return true;
}

/** Marks the word at a fault's place, or its line if it has no column. */
function diagnosticsOf(doc: Text, fault?: Fault): Diagnostic[] {
  if (!fault?.line) return [];
  const line = doc.line(Math.min(fault.line, doc.lines));
  const place = Math.min(line.from + (fault.column ?? 1) - 1, line.to);
  // A fault in a value is placed at its key. If the message quotes the value, that is the word to mark.
  const [, key = '', value] = /^(\w+:\s*['"]?)([\w-]+)/.exec(doc.sliceString(place, line.to)) ?? [];
  const quoted = /'([^']*)'/.exec(fault.message)?.[1];
  const from = value && quoted === value ? place + key.length : place;
  const [word] = /^[\p{L}\p{N}_]+|^.?/u.exec(doc.sliceString(from, line.to)) ?? [''];
  return [{ from, to: fault.column ? from + word.length : line.to, severity: 'error', message: fault.message }];
}
