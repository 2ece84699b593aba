import { workerData } from 'node:worker_threads';

// Ends a worker process whose run was killed. It has a thread of its own, since the replicate may never return.
setInterval(() => {
  if (process.ppid !== workerData) process.kill(process.pid, 'SIGKILL');
}, 1000);
