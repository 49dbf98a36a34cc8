import { useState, type ReactNode } from 'react';
import { Tick } from '../site/field';
import { counted } from '../site/format';
import type { Line } from './list-reading';
import { originOf } from './locate';

const PAGE_LENGTH = 100;

interface Props {
  readonly lines: readonly Line[];
  /** They are of the list before its last change, and stay only so that the form does not jump. */
  readonly isOld: boolean;
}

/** How each line of a list was read. */
export function LinesTable({ lines, isOld }: Props): ReactNode {
  const [wantsProblems, setWantsProblems] = useState(false);
  const [wantedStart, setStart] = useState(0);
  const problems = lines.filter(({ problem }) => problem);
  const waiting = lines.filter(({ problem, position }) => !problem && !position).length;
  const shown = wantsProblems && problems.length > 0 ? problems : lines;
  const start = wantedStart < shown.length ? wantedStart : 0;
  const end = Math.min(shown.length, start + PAGE_LENGTH);
  const guessed = lines.filter(({ unknownName }) => unknownName);
  return (
    <>
      {guessed[0] && (
        <p className="notice assumed">
          “{guessed[0].unknownName}” is not a known name, so its numbers were taken for a position.
          Check line {guessed[0].line}
          {guessed.length > 1 && ` and ${counted(guessed.length - 1, 'other')} marked as guessed`}.
        </p>
      )}
      <div className="bar">
        {isOld && <p className="muted">Reading the list…</p>}
        <p role="status" hidden={isOld}>
          <strong>{counted(lines.length - problems.length - waiting, 'target')}</strong>
          {waiting > 0 && `, looking up ${counted(waiting, 'name')}…`}
          {problems.length > 0 && (
            <span className="left-out">, {counted(problems.length, 'line')} left out</span>
          )}
        </p>
        {problems.length > 0 && (
          <Tick
            value={wantsProblems}
            onChange={(wants) => {
              setWantsProblems(wants);
              setStart(0);
            }}
          >
            Only those
          </Tick>
        )}
      </div>
      <div key={start} className="lines" tabIndex={0} role="group" aria-label="Lines of the list">
        <table aria-label="How each line was read">
          <thead>
            <tr>
              {['Line', 'Label', 'RA (°)', 'Dec (°)'].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.slice(start, end).map((line) => (
              <LineRow key={line.line} {...line} />
            ))}
          </tbody>
        </table>
      </div>
      {shown.length > PAGE_LENGTH && (
        <div className="bar">
          <small>
            {(start + 1).toLocaleString('en')} to {end.toLocaleString('en')} of{' '}
            {shown.length.toLocaleString('en')}
          </small>
          <div className="bar">
            {(
              [
                ['Earlier', start - PAGE_LENGTH],
                ['Later', start + PAGE_LENGTH],
                ['Last', PAGE_LENGTH * Math.floor((shown.length - 1) / PAGE_LENGTH)],
              ] as const
            ).map(([label, to]) => (
              <button
                key={label}
                type="button"
                className="small"
                disabled={to < 0 || to >= shown.length || to === start}
                onClick={() => setStart(to)}
              >
                {label}
              </button>
            ))}
          </div>
        </div>
      )}
    </>
  );
}

function LineRow({
  line,
  label,
  position,
  problem,
  unknownName,
  foundAs,
  ...origin
}: Line): ReactNode {
  const guess = unknownName && `guessed, since “${unknownName}” is not a known name`;
  const remark = problem ?? guess ?? (position ? originOf(origin) : 'looking it up…');
  return (
    <tr className={problem ? 'left-out' : undefined}>
      <td>{line}</td>
      <td colSpan={position ? 1 : 3}>
        {label}
        {remark && <small>{foundAs ? `as ${foundAs}, ${remark}` : remark}</small>}
      </td>
      {position?.map((degrees, axis) => (
        <td key={axis}>{degrees.toFixed(5)}</td>
      ))}
    </tr>
  );
}
