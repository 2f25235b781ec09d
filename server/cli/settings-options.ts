export const CONFIG_OPTION = {
  type: 'string',
  value: 'FILE',
  help: 'The settings file or directory (default: ./relaydeck.yaml, if it exists)',
} as const;

export const LISTEN_OPTIONS = {
  host: { type: 'string', value: 'ADDRESS', help: 'Where to listen; 0.0.0.0 lets phones in (default: 127.0.0.1)' },
  port: { type: 'integer', value: 'N', min: 0, max: 65_535, help: 'The port to listen on (default: 3100)' },
} as const;

export const SETTINGS_OPTIONS = {
  config: CONFIG_OPTION,
  board: {
    type: 'string',
    value: 'HOST[:PORT]|URL',
    help: 'A Waveshare board, called main; it needs no settings file',
  },
  ...LISTEN_OPTIONS,
} as const;
