export const EXIT = { ok: 0, badInput: 2, failed: 3, interrupted: 130 } as const;
