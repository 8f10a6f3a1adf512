import { workerMain } from '../../base/jobs.ts';
import { importers } from './importers.ts';
import { importFile, type ImportRequest } from './importFile.ts';

await workerMain((request: ImportRequest, progress) => importFile(importers, request, progress));
