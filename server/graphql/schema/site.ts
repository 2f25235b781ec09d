import { isAdmin } from '../../auth/policy.ts';
import type { Launch } from '../../domain/site.ts';
import type { Site } from '../../site/site.ts';
import { builder, enumOf } from './builder.ts';
import { answer, FOR_ADMINS, resultUnion, SAVE_FAILURES } from './results.ts';
import { ServerType } from './server.ts';

const source = (what: string): { nullable: true; description: string } => ({
  nullable: true,
  description: `Where the settings give the ${what}, as in \`relaydeck.yaml, line 3\`. Null if \`configureSite\` can set it.`,
});

const RunsInType = enumOf<Launch['runsIn']>('RunsIn', 'How the server was started.', {
  SERVICE: 'By systemd.',
  CONTAINER: 'In a Docker or Podman container.',
  TERMINAL: 'In any other way.',
});

const SiteType = builder.objectRef<Site>('Site').implement({
  description: 'What an admin needs in order to edit the name, the time zone and the location.',
  fields: (t) => ({
    latitude: t.float({
      nullable: true,
      description: 'Degrees north, not rounded.',
      resolve: (site) => site.current().location?.latitude,
    }),
    longitude: t.float({
      nullable: true,
      description: 'Degrees east, not rounded.',
      resolve: (site) => site.current().location?.longitude,
    }),
    timeZoneChosen: t.boolean({
      description: "False while the time zone is only the machine's own, which nobody has confirmed.",
      resolve: (site) => (site.sources.timeZone ?? site.saved().timeZone) !== null,
    }),
    runsIn: t.field({
      type: RunsInType,
      description: 'What has to be restarted after a change of the settings.',
      resolve: (_, __, { about }) => about.launch.runsIn,
    }),
    workingDirectory: t.string({
      description: 'Where the server was started. The path of a settings file counts from there.',
      resolve: (_, __, { about }) => about.launch.workingDirectory,
    }),
    nameSource: t.string({ ...source('name'), resolve: ({ sources }) => sources.name }),
    timeZoneSource: t.string({ ...source('time zone'), resolve: ({ sources }) => sources.timeZone }),
    locationSource: t.string({ ...source('location'), resolve: ({ sources }) => sources.location }),
  }),
});

builder.objectField(ServerType, 'site', (t) =>
  t.field({
    type: SiteType,
    nullable: true,
    description: 'Null for anyone but an admin.',
    resolve: ({ site }, _, { identity }) => (isAdmin(identity) ? site : null),
  }),
);

const SiteInput = builder.inputType('SiteInput', {
  description: 'The values to change. One that is left out is kept, and null resets it.',
  fields: (t) => ({
    name: t.string({ description: 'Shown in the app. At most 100 characters.' }),
    timeZone: t.string({ description: "Such as `Europe/Paris`. By default the machine's." }),
    latitude: t.float({ description: 'Degrees north, from -90 to 90.' }),
    longitude: t.float({ description: 'Degrees east, from -180 to 180.' }),
  }),
});

const ConfigureSiteResult = resultUnion(
  'ConfigureSiteResult',
  ServerType,
  SAVE_FAILURES,
  'The installation with its new values, or why they were refused.',
);

builder.mutationField('configureSite', (t) =>
  t.field({
    type: ConfigureSiteResult,
    ...FOR_ADMINS,
    description:
      'Sets the name, the time zone or the location. Schedules follow at once. A value that the settings give is InvalidInput.',
    args: { input: t.arg({ type: SiteInput, required: true, description: 'What to change.' }) },
    resolve: (_, { input }, context) => answer(context.site.configure(input, context.caller), () => context),
  }),
);
