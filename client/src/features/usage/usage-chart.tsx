import { createMemo, Index, type JSX, Show } from 'solid-js';
import type { Day } from '../../ui/calendar.ts';
import { formatDay } from '../../ui/calendar.ts';
import { type Axis, percentAlong, roundAxis } from '../../ui/chart-axis.ts';
import { ChartFrame } from '../../ui/chart-frame.tsx';
import { SECONDS_IN } from '../../ui/duration.ts';
import { describeRange, isYear, lengthOf, type Range } from './range.ts';
import { hasGap, type Totals } from './totals.ts';

/** A bar for each day of a month, or each month of a year. */
export function UsageChart(props: { range: Range; rows: readonly (Totals & { day: Day })[] }): JSX.Element {
  const most = createMemo(() => Math.max(0, ...props.rows.map(({ onSeconds }) => onSeconds)) || SECONDS_IN.hour);
  const unit = createMemo(
    () => (['hour', 'minute'] as const).find((each) => most() >= 2 * SECONDS_IN[each]) ?? 'second',
  );
  const y = createMemo(() =>
    roundAxis(0, most() / SECONDS_IN[unit()], (value) =>
      value.toLocaleString(undefined, { style: 'unit', unit: unit() }),
    ),
  );
  const x = createMemo(() => calendarAxis(props.range));
  const heightOf = ({ onSeconds }: Totals): number => percentAlong(y(), onSeconds / SECONDS_IN[unit()]);
  const placeOf = (day: Day): number => Number(isYear(props.range) ? day.slice(5, 7) : day.slice(8));
  return (
    <ChartFrame label={`Time on in ${describeRange(props.range)}. The table below has the figures.`} x={x()} y={y()}>
      <Index each={props.rows}>
        {(row) => (
          <div
            class="usage-column"
            style={{
              left: `${percentAlong(x(), placeOf(row().day) - 0.5)}%`,
              width: `${100 / lengthOf(props.range)}%`,
            }}
          >
            <Show when={hasGap(row())}>
              <span class="usage-unknown" classList={{ whole: row().isUnknown }} />
            </Show>
            <Show when={row().onSeconds > 0}>
              <span class="usage-on" style={{ height: `${heightOf(row())}%` }} />
            </Show>
          </div>
        )}
      </Index>
    </ChartFrame>
  );
}

function calendarAxis(range: Range): Axis {
  const month = (value: number): string =>
    formatDay(`${range}-${String(value).padStart(2, '0')}-01`, { month: 'short' });
  const ticks = isYear(range)
    ? [1, 3, 5, 7, 9, 11].map((value) => ({ value, label: month(value) }))
    : [1, 5, 10, 15, 20, 25, 30].map((value) => ({ value, label: value.toLocaleString() }));
  return { min: 0.5, max: lengthOf(range) + 0.5, ticks: ticks.filter(({ value }) => value <= lengthOf(range)) };
}
