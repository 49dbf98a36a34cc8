import { useRef, type DOMAttributes, type PointerEvent } from 'react';
import { pointOf, type Point } from './picking';

/** The fingers' distance grew by `factor`, and the point between them moved by `step` to `around`. */
type OnPinch = (factor: number, around: Point, step: Point) => void;

/** Follows two fingers on an element. It listens in the capture phase, which leaves the usual handlers to a drag. */
export function usePinch(onPinch: OnPinch): DOMAttributes<HTMLElement> {
  const fingers = useRef(new Map<number, Point>());
  const lift = ({ pointerId }: PointerEvent): void => void fingers.current.delete(pointerId);
  return {
    onPointerDownCapture(event) {
      if (event.pointerType === 'touch') fingers.current.set(event.pointerId, pointOf(event));
    },
    onPointerMoveCapture(event) {
      const from = fingers.current.get(event.pointerId);
      if (!from) return;
      const to = pointOf(event);
      fingers.current.set(event.pointerId, to);
      const [, other] = [...fingers.current].find(([id]) => id !== event.pointerId) ?? [];
      if (!other || fingers.current.size > 2) return;
      const distanceOf = ([x, y]: Point): number =>
        Math.max(1, Math.hypot(x - other[0], y - other[1]));
      onPinch(
        distanceOf(to) / distanceOf(from),
        [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2],
        [(to[0] - from[0]) / 2, (to[1] - from[1]) / 2],
      );
    },
    onPointerUpCapture: lift,
    onPointerCancelCapture: lift,
  };
}
