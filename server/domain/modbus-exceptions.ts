const EXCEPTION_REASONS = {
  1: 'ILLEGAL_FUNCTION',
  2: 'ILLEGAL_DATA_ADDRESS',
  3: 'ILLEGAL_DATA_VALUE',
  4: 'SERVER_DEVICE_FAILURE',
  5: 'ACKNOWLEDGE',
  6: 'SERVER_DEVICE_BUSY',
  8: 'MEMORY_PARITY_ERROR',
  10: 'GATEWAY_PATH_UNAVAILABLE',
  11: 'GATEWAY_TARGET_FAILED_TO_RESPOND',
} as const;

/** The board has taken the request, and needs time for it. */
export const ACCEPTED = 5;

export type ExceptionReason = (typeof EXCEPTION_REASONS)[keyof typeof EXCEPTION_REASONS] | 'OTHER';

export function exceptionReason(code: number): ExceptionReason {
  const reasons: Partial<Record<number, ExceptionReason>> = EXCEPTION_REASONS;
  return reasons[code] ?? 'OTHER';
}

/** What to do about an exception that says nothing against the request itself. */
export function adviceOnBusy(code: number): string | null {
  return exceptionReason(code) === 'SERVER_DEVICE_BUSY'
    ? 'It is busy, and did not carry out the request. Try again; if it keeps happening, raise gap_ms or poll_ms, and check that no other program is using it.'
    : null;
}

/** Such as "Modbus exception 2 (illegal data address)". */
export function describeException(code: number): string {
  return `Modbus exception ${code} (${exceptionReason(code).toLowerCase().replaceAll('_', ' ')})`;
}
