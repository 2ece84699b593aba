#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../settings/input-error.js';
import { PRODUCT_VERSION } from '../version.js';
import { addCompareCommand } from './compare-command.js';
import { addConditionCommand, addZonesCommand } from './fasst-commands.js';
import { addFitCommand } from './fit-command.js';
import { addInitCommand } from './init-command.js';
import { exitWhenFlushed, keepConsoleFromResults, outliveHangUp } from './lifetime.js';
import { addListCommand } from './list-command.js';
import { EXIT_BAD_INPUT, printError } from './output.js';
import { addReferencePointsCommand } from './reference-points-command.js';
import { addReplayCommand } from './replay-command.js';
import { addMergeCommand, addReportCommand, addRunCommand } from './run-command.js';
import { addStressCommand, addTuneCommand } from './search-commands.js';
import { addSimulateCommand } from './simulate-command.js';
import { addSlurmCommands } from './slurm-commands.js';
import { addVerifyCommand } from './verify-command.js';
import { watchOutput } from './watch-output.js';

const program = new Command('seatrial')
  .description('Simulation testing and management strategy evaluation for fisheries.')
  .version(PRODUCT_VERSION)
  .exitOverride();
for (const addCommand of [
  addRunCommand,
  addFitCommand,
  addZonesCommand,
  addConditionCommand,
  addSimulateCommand,
  addReplayCommand,
  addReferencePointsCommand,
  addTuneCommand,
  addStressCommand,
  addVerifyCommand,
  addMergeCommand,
  addSlurmCommands,
  addCompareCommand,
  addReportCommand,
  addListCommand,
  addInitCommand,
]) {
  addCommand(program);
}

watchOutput();
outliveHangUp();
keepConsoleFromResults();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) printError(error.message);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
}
await exitWhenFlushed();
