const tasks = [];

/** Has the task run when the tests of the current file are over. */
export function afterFile(task: () => unknown) {
  tasks.push(task);
}

export async function cleanUp() {
  for (const task of tasks.splice(0)) await task();
}
