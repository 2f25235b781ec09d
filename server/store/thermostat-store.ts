import type { ThermostatStore } from '../equipment/thermostats/ports.ts';
import type { Database } from './database.ts';
import { ensureRelays, ensureSensors } from './setups.ts';

export function createThermostatStore(database: Database): ThermostatStore {
  return {
    load: () =>
      database.read((prisma) => prisma.thermostat.findMany({ orderBy: { serial: 'asc' }, omit: { serial: true } })),

    save: (thermostat) =>
      database.write(async (prisma) => {
        const { id, sensorId, relayId } = thermostat;
        await ensureRelays(prisma, [relayId]);
        await ensureSensors(prisma, [sensorId]);
        await prisma.thermostat.upsert({ where: { id }, create: thermostat, update: thermostat });
      }),

    delete: (id) =>
      database.write(async (prisma) => {
        await prisma.thermostat.deleteMany({ where: { id } });
      }),

    disable: (id) =>
      database.writeSql((sql) => {
        sql.run('UPDATE Thermostat SET enabled = 0 WHERE id = ?', id);
      }, 'urgent'),
  };
}
