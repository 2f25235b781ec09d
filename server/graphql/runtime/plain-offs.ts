import {
  type FieldNode,
  type GraphQLSchema,
  getArgumentValues,
  getOperationAST,
  getVariableValues,
  Kind,
  parse,
} from 'graphql';
import { maySeeSensors, maySwitchRelay, refusalOf } from '../../auth/policy.ts';
import type { AllRelaysRequest } from '../../domain/all-relays.ts';
import type { Identity } from '../../domain/identity.ts';
import { toRelayId } from '../../domain/ids.ts';
import { isPlainOff, type Relay, type RelayChange } from '../../domain/relay.ts';
import { onlyTurnsOff } from '../../domain/thermostat.ts';
import type { InstallationSize } from '../installation-size.ts';
import { checkLimits } from '../limits.ts';
import { toAllRelaysRequest } from '../schema/all-relays.ts';
import type { Services } from './context.ts';
import type { OperationRequest } from './documents.ts';

// The request has been refused already, so reading it must stay cheap, and its answer must not be a way to query.
const MAX_LEXICAL_TOKENS = 2000;
const MAX_CHARACTERS = 16_384;
const MAX_MUTATIONS = 32;
const BASE_COST_LIMIT = 200;
const ROOM_PER_RELAY = 100;
const MENTIONS_OFF = /OFF|stopScene|stopCover|setThermostat/;
/** `relaydeck off` must look its names up first. */
const LOOKUP =
  /^\s*query NamesForOff\s*{\s*relays\s*{\s*id\s+label\s*}\s*scenes\s*{\s*id\s+name\s+distinctName\s*}\s*}\s*$/;
/** So must `relaydeck cover NAME stop` and `relaydeck thermostat NAME off`. */
const EQUIPMENT_LOOKUP = /^\s*query (Cover|Thermostat)Names\s*{\s*(covers|thermostats)\s*{\s*id\s+name\s*}\s*}\s*$/;

/** Tells the requests that do nothing but switch off, which the limits on traffic let through. */
export class PlainOffs {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly size: () => InstallationSize,
    private readonly services: Pick<Services, 'control' | 'covers' | 'thermostats' | 'automation'>,
  ) {}

  /** A key for each thing that it would switch off, and none if it does anything else or is not well formed. */
  targetsOf(request: OperationRequest, identity: Identity): string[] {
    const { query = '', operationName, variables } = request;
    if (typeof query !== 'string' || query.length > MAX_CHARACTERS) return [];
    if (LOOKUP.test(query) || EQUIPMENT_LOOKUP.test(query)) return ['names'];
    try {
      if (!MENTIONS_OFF.test(query) && !MENTIONS_OFF.test(JSON.stringify(variables ?? {}))) return [];
      const document = parse(query, { maxTokens: MAX_LEXICAL_TOKENS });
      const definition = getOperationAST(document, operationName || null);
      if (definition?.operation !== 'mutation' || definition.selectionSet.selections.length > MAX_MUTATIONS) return [];
      const size = this.size();
      checkLimits(this.schema, document, size, BASE_COST_LIMIT + ROOM_PER_RELAY * size.relays.items);
      const definitions = definition.variableDefinitions ?? [];
      const { coerced } = getVariableValues(this.schema, definitions, variables ?? {}, { maxErrors: 1 });
      if (!coerced) return [];
      const targets = definition.selectionSet.selections.map((node) =>
        node.kind === Kind.FIELD ? this.targetsOfField(node, coerced, identity) : null,
      );
      return targets.includes(null) ? [] : [...new Set(targets.flatMap((keys) => keys ?? []))];
    } catch {
      // A mistake in the document or its arguments.
      return [];
    }
  }

  /** Null for a field that does anything but switch off. */
  private targetsOfField(node: FieldNode, variables: Record<string, unknown>, identity: Identity): string[] | null {
    const { control, covers, thermostats, automation } = this.services;
    const name = node.name.value;
    if (name === '__typename') return [];
    const field = this.schema.getMutationType()?.getFields()[name];
    if (!field || refusalOf(identity, 'SWITCHING')) return null;
    const args = getArgumentValues(field, node, variables);
    // With its state, so that needless OFFs cannot use up the allowance of one that is needed.
    const keysOf = (relays: readonly Relay[]): string[] =>
      relays.flatMap(({ id, state }) => (maySwitchRelay(identity, id) ? `${id} ${state}` : []));
    const keysOfChanges = (changes: readonly RelayChange[]): string[] | null =>
      changes.every(isPlainOff) ? keysOf(changes.flatMap(({ id }) => control.relay(toRelayId(id)) ?? [])) : null;

    switch (name) {
      case 'setRelay':
        return keysOfChanges([args as unknown as RelayChange]);
      case 'setRelays':
        return keysOfChanges(args.changes as RelayChange[]);
      case 'setAllRelays':
        if (args.state !== 'OFF') return null;
        return keysOf(
          control.previewAllRelays(toAllRelaysRequest(args as unknown as AllRelaysRequest, automation), {}).covered,
        );
      case 'stopCover':
        return keysOf(covers.get(String(args.id), identity)?.relayIds.flatMap((id) => control.relay(id) ?? []) ?? []);
      case 'setThermostat': {
        const thermostat = thermostats.saved(String(args.id));
        if (!thermostat || !onlyTurnsOff(args) || !maySeeSensors(identity)) return null;
        return [`thermostat ${thermostat.id} ${thermostat.enabled}`];
      }
      case 'stopScene':
        return automation
          .scenes(identity)
          .flatMap(({ id, run }) => (id === args.id ? `scene ${id} ${run !== null}` : []));
      default:
        return null;
    }
  }
}
