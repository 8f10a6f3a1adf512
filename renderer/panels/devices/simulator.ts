import { run } from '../../engine/commands.ts';
import { useFocus } from '../../services/focus.ts';

export async function addSimulator(kind: string): Promise<void> {
  const device = await run('AddSimulator', kind);
  if (device) useFocus.setState({ device });
}
