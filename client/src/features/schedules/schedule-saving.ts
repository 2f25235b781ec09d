import { useConnection } from '../../api/connection.ts';
import {
  CreateScheduleDocument,
  type ScheduleFragment,
  StoredSchedulesDocument,
  UpdateScheduleDocument,
} from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { mutate } from '../../api/mutations.ts';
import { useServerCalendar } from '../../api/server-calendar.ts';
import { createSaving, type Ending, findStored, readStored } from '../../shell/saving.ts';
import { typedName, withName } from '../automation/made-up-name.ts';
import { sharedParts } from '../automation/shared-parts.ts';
import { describeConditions, watchedIn } from '../rules/describe.ts';
import { type ScheduleValues, toScheduleInput } from './schedule-input.ts';
import { describeWhen } from './when.ts';

export function createScheduleSaving(
  saved: ScheduleFragment | undefined,
  edited: () => ScheduleValues,
  rainDelay?: boolean,
): () => Promise<Ending> {
  const connection = useConnection();
  const store = useLiveStore();
  const { labelOf } = store;
  const { moment } = useServerCalendar();
  if (!saved)
    return () => mutate(connection, CreateScheduleDocument, { input: { ...withName(edited(), labelOf), rainDelay } });
  const toValues = (schedule: ScheduleFragment): ScheduleValues => ({
    ...toScheduleInput(schedule),
    name: typedName(schedule.name, schedule.action, labelOf),
  });
  return createSaving<ScheduleValues>({
    noun: 'schedule',
    parts: {
      ...sharedParts(labelOf),
      when: { label: 'When', describe: (when) => describeWhen(when, moment) },
      until: { label: 'Ends', describe: (until) => (until ? describeWhen(until, moment) : 'Not at a set time') },
      conditions: {
        label: 'Only if',
        describe: (conditions) => describeConditions(conditions, watchedIn(store)) || 'No condition',
      },
    },
    opened: toValues(saved),
    edited,
    read: () =>
      readStored(connection, StoredSchedulesDocument, {}, ({ schedules }) => findStored(schedules, saved.id, toValues)),
    write: ({ values, ifVersion }) =>
      mutate(connection, UpdateScheduleDocument, { id: saved.id, input: withName(values, labelOf), ifVersion }),
  });
}
