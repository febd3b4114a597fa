/** Keeps Open MPI to this machine: shared memory between the ranks, and loopback to the launcher. */
export const MPIRUN_FLAGS: readonly string[] = [
  ...Object.entries({ pml: 'ob1', btl: 'self,vader', oob_tcp_if_include: 'lo' }).flatMap((pair) => ['--mca', ...pair]),
  '--oversubscribe',
  ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
];
