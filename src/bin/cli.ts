#!/usr/bin/env node
import { loadPrecompiled } from './precompiled.js';

const { runCommandLine } = process.argv.includes('run') ? await import('./entries.js') : loadPrecompiled();
await runCommandLine();
