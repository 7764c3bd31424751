import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Channel, type Answer, type Input, type Output, type Task } from './channel.js';

/** Work on an outdated input may take this many milliseconds more, before its worker is replaced. */
const PATIENCE = 1000;

/**
 * Keeps a worker's answer to the latest input, which must be memoised. Inputs that come while it is busy replace one
 * another. The old value stays until there is a new one, with `done` false, unless it was about another `subject`.
 */
export function useTask<T extends Task>(task: T, input: Input<T>, subject?: unknown): Answer<Output<T>> {
  const channel = useMemo(() => new Channel(), []);
  const waiting = useRef<(() => void) | undefined>(undefined);
  const [state, setState] = useState<Answer<Output<T>> & { input?: Input<T>; subject?: unknown }>({ done: false });

  useEffect(() => () => channel.close(), [channel]);
  useEffect(() => {
    const ask = (): void => {
      waiting.current = undefined;
      channel.ask(task, input, (answer) => {
        setState({ ...answer, input, subject });
        if (answer.done) waiting.current?.();
      });
    };
    if (!channel.busy) return ask();
    waiting.current = ask;
    const timer = setTimeout(() => {
      if (waiting.current !== ask) return;
      channel.close();
      ask();
    }, PATIENCE);
    return () => clearTimeout(timer);
  }, [channel, task, input, subject]);

  if (state.subject !== subject) return { done: false };
  return { ...state, done: state.done && state.input === input };
}
