/** Writes docs/blocks.md from the blocks' declarations. A test keeps it current. */
import { writeFileSync } from 'node:fs';
import { blockReferencePage } from '../src/report/block-reference.ts';

writeFileSync('docs/blocks.md', blockReferencePage());
