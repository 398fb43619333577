import { pack } from './host/packing.ts';
import { serve } from './host/workers.ts';
import { flatten } from './php/packing/flat-facts.ts';
import { type SearchJob, TextSearcher } from './queries/forecast/text-searcher.ts';
import { factsOf, type Input } from './workspace/fact-store.ts';

const searcher = new TextSearcher();

// A worker thread parses files for `Indexer`, or searches their text for `HeadStart`.
serve((job: Input[] | SearchJob) => (Array.isArray(job) ? pack(flatten(job.map(factsOf))) : searcher.answer(job)));
