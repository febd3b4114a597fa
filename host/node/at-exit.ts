const tasks = new Set<() => void>();

function runTasks(): void {
  for (const task of [...tasks].reverse()) {
    try {
      task();
    } catch {
      // Tidying up must not change how the process ends.
    }
  }
}

/** Runs the task if the process ends before the returned function is called. Later tasks run first. */
export function atExit(task: () => void): () => void {
  if (tasks.size === 0) process.on('exit', runTasks);
  tasks.add(task);
  return () => {
    tasks.delete(task);
    if (tasks.size === 0) process.off('exit', runTasks);
  };
}
