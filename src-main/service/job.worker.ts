import { loadStudy } from '../studies/index.ts';
import { runJob } from './job-thread.ts';

await runJob(loadStudy);
