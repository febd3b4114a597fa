/** What the program that started this process says of its place among others. */
export interface Launch {
  readonly rank: number;
  /** PMIx alone does not tell. */
  readonly size?: number;
}

/** Open MPI's mpirun, that of MPICH and its kin, Slurm's srun, and any other that speaks PMIx. */
const VARIABLES = [
  ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['PMI_RANK', 'PMI_SIZE'],
  ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
] as const;

/** Undefined if no launcher started this process. */
export function findLaunch(environment = process.env): Launch | undefined {
  const found = VARIABLES.find((names) => names.every((name) => environment[name]));
  if (found) return { rank: Number(environment[found[0]]), size: Number(environment[found[1]]) };
  return environment.PMIX_RANK ? { rank: Number(environment.PMIX_RANK) } : undefined;
}
