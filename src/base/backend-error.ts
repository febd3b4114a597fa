/** The back end is missing, or its device ran out of memory or was lost. */
export class BackendError extends Error {
  override readonly name = 'BackendError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
