import { Bell, HeartPulse, type IconNode, Smartphone, Webhook } from 'lucide';
import type { AlertChannelKind, ProblemKind } from '../../api/generated/graphql.ts';

export const ALERTS = '/settings/alerts';

export const CHANNEL_KINDS: Record<AlertChannelKind, { label: string; icon: IconNode; hint: string; address: string }> =
  {
    NTFY: {
      label: 'ntfy',
      icon: Bell,
      hint: 'Sends to the ntfy app on your phone. It works without HTTPS.',
      address: 'The ntfy server’s address, a slash, and your topic’s name.',
    },
    WEBHOOK: {
      label: 'Webhook',
      icon: Webhook,
      hint: 'Posts each alert as JSON to another program.',
      address: 'Where the program takes webhooks.',
    },
    HEARTBEAT: {
      label: 'Heartbeat',
      icon: HeartPulse,
      hint: 'Calls a monitor elsewhere again and again. The monitor warns you when this server falls silent.',
      address: 'The address that your monitor gave you.',
    },
    PUSH: { label: 'Notifications', icon: Smartphone, hint: '', address: '' },
  };

export const PROBLEM_LABELS: Record<ProblemKind, string> = {
  STUCK_ON: 'Relay stuck on',
  INTERLOCK_BREACHED: 'Interlock broken',
  NO_EFFECT: 'No effect, or an effect while off',
  BOARD_LOST: 'Board lost',
  BOARD_UNUSED: 'Board not in use',
  STORAGE: 'Disk trouble',
  LEFT_OFF: 'Relay left off',
  WATCHDOG_GAVE_UP: 'Watchdog gave up',
  RUN_FAILED: 'Run failed',
  CHATTER: 'Chattering input',
  BROKER_LOST: 'MQTT broker lost',
  ALERTS_UNDELIVERED: 'Alerts not delivered',
  BACKUP_FAILED: 'Backup failed',
  SENSOR_LOST: 'A sensor in use cannot be read',
  THERMOSTAT_FAILED: 'A thermostat has stopped',
  COVER_STUCK: 'A door or blind did not move',
  HTTPS_FAILED: 'HTTPS failed',
};
