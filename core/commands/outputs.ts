import type { OutputInfo, OutputKindInfo } from '../protocol/outputs.ts';
import { item, named, onOff, text } from '../syntax/args.ts';
import { command, restricted, returning } from '../syntax/spec.ts';

const output = text('output');

export const outputCommands = {
  AddOutput: restricted(
    returning<string>()(
      "Streams an item's pose and lens to host:port as freed, opentrackio or osc, and returns the output's name.",
      named('kind'),
      text('address'),
      item,
    ),
  ),
  RemoveOutput: restricted(command('Stops an output and removes it.', output)),
  EnableOutput: restricted(command('Starts or stops an output.', output, onOff)),
  SetOutputItem: restricted(command('Makes an output stream another item.', output, item)),
  SetOutputOption: restricted(
    command("Changes one of an output's options, such as Rate or Scale.", output, named('option'), text('value')),
  ),
  ListOutputs: returning<OutputInfo[]>()('Lists the outputs with their item, status, counts and options.'),
  ListOutputKinds: returning<OutputKindInfo[]>()('Lists the kinds of output with their options.'),
};
