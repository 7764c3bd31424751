import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';

/** An arrow key moves the window by this share of it, and + or − zooms by this factor. */
const [KEY_SHARE, KEY_ZOOM] = [0.1, 2];
/** The wheel zooms by a factor of e over this many pixels. */
const WHEEL_PIXELS = 200;

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { '+': KEY_ZOOM, '=': KEY_ZOOM, '-': 1 / KEY_ZOOM };

interface Props {
  readonly label: string;
  /** It moves sideways only, and leaves a swipe up or down to the page. */
  readonly sideways: boolean;
  /** The window is to move right and up by these shares of itself. */
  readonly onPan: (shares: number[]) => void;
  /** `at` is the place that stays, as shares of the window from its lower left, if the user pointed at one. */
  readonly onZoom: (factor: number, at?: number[]) => void;
  readonly onReset: () => void;
  readonly children: ComponentChildren;
}

/** Lets the plot within it be dragged, pinched, and moved by the keyboard. */
export function Pannable({ label, sideways, onPan, onZoom, onReset, children }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const pointers = useRef(new Map<number, number[]>()).current;
  const placeOf = ({ clientX, clientY }: MouseEvent): number[] => {
    const frame = box.current?.querySelector('.frame')?.getBoundingClientRect() ?? new DOMRect(0, 0, 1, 1);
    return [(clientX - frame.left) / frame.width, (frame.bottom - clientY) / frame.height];
  };
  const grab = (event: PointerEvent): void => {
    if (event.button !== 0 || !(event.target as Element).closest('svg')) return;
    box.current?.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
  };
  const drag = (event: PointerEvent): void => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) return;
    pointers.set(event.pointerId, to);
    const [, other] = [...pointers].find(([id]) => id !== event.pointerId) ?? [];
    if (!other) return onPan(from.map((share, j) => share - to[j]));
    const [before, after] = [from, to].map(([x, y]) => Math.hypot(x - other[0], y - other[1]));
    if (before > 0 && after > 0) onZoom(after / before, other);
  };
  const release = ({ pointerId }: PointerEvent): void => void pointers.delete(pointerId);
  const turn = (event: WheelEvent): void => {
    // The wheel alone scrolls the page. A pinch on a touchpad comes with Ctrl.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    onZoom(Math.exp(-event.deltaY / WHEEL_PIXELS), placeOf(event));
  };
  const press = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    if (key in ARROWS) onPan(ARROWS[key].map((sign) => sign * KEY_SHARE));
    else if (key in ZOOMS) onZoom(ZOOMS[key]);
    else if (key === 'Home') onReset();
    else return;
    event.preventDefault();
  };
  return (
    <div
      ref={box}
      class={sideways ? 'pannable sideways' : 'pannable'}
      role="application"
      aria-label={`${label}. The arrow keys move it, + and - zoom, and Home resets it`}
      tabIndex={0}
      onPointerDown={grab}
      onPointerMove={drag}
      onPointerUp={release}
      onPointerCancel={release}
      onWheel={turn}
      onKeyDown={press}
    >
      {children}
    </div>
  );
}
