#!/usr/bin/env node
/** The installed command. It is built as CommonJS, which Node starts sooner than a module. */
import { loadBundle, unbundledUrl } from './bundle.js';

/** Anything else may open the debugger, whose libraries are modules that a script cannot load. */
const BUNDLED = /^(run|call|compile|check|test|verify|profile|help|--help|-h|--version|-V)$/;

const args = process.argv.slice(2);
if (BUNDLED.test(args[0] ?? '')) {
  void loadBundle(__dirname)
    .commandLine(args)
    .then((status) => (process.exitCode = status));
} else {
  void import(unbundledUrl(__dirname));
}
