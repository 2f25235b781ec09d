import { Thermometer } from 'lucide';
import type { JSX } from 'solid-js';
import { ThermostatDetailsDocument } from '../../api/generated/graphql.ts';
import { useLiveStore } from '../../api/live-store.ts';
import { Loaded } from '../../api/loaded.tsx';
import { createLive } from '../../api/operations.ts';
import { AdminOnly } from '../../shell/admin-only.tsx';
import { ItemList } from '../../shell/item-list.tsx';
import { Row } from '../../ui/list.tsx';
import { Screen } from '../../ui/screen.tsx';
import { formatSetting } from '../sensors/units.ts';
import { LIST, measureOf, type Thermostat } from './describe.ts';

const EMPTY = {
  icon: Thermometer,
  title: 'No thermostats yet',
  text: 'Keep a greenhouse warm, a cellar dry or a tank full, with a sensor and a relay.',
};

export default function ThermostatsScreen(): JSX.Element {
  const store = useLiveStore();
  const remote = createLive(ThermostatDetailsDocument);
  const describe = ({ enabled, sensor, target, relayId }: Thermostat): string =>
    `${enabled ? `Holds ${formatSetting(measureOf(sensor), target)}` : 'Off'} · ${store.labelOf(relayId)}`;
  return (
    <Screen title="Thermostats" back="/settings">
      <AdminOnly>
        <Loaded from={remote}>
          {(data) => (
            <ItemList each={data().thermostatsChanged} noun="thermostat" list={LIST} empty={EMPTY}>
              {(thermostat) => (
                <Row
                  icon={Thermometer}
                  title={thermostat.name}
                  detail={describe(thermostat)}
                  problem={thermostat.problem}
                  href={`${LIST}/${thermostat.id}`}
                />
              )}
            </ItemList>
          )}
        </Loaded>
      </AdminOnly>
    </Screen>
  );
}
