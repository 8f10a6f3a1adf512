import type { ParentPort } from 'electron';
import { messageOf } from '../../core/base/errors.ts';
import type { ServedStudio } from '../server/serve.ts';
import type { FromEngine, ToEngine } from './messages.ts';

/** The engine's end of the line to the shell. Returns the function that closes the studio and then exits. */
export function hostEngine(
  port: ParentPort,
  starting: Promise<ServedStudio>,
  exit: (code: number) => void,
): () => Promise<void> {
  const send = (message: FromEngine): void => port.postMessage(message);

  const started = starting.then(
    (studio) => {
      const report = (): void => {
        const { recording, project } = studio.engine.status();
        send({ type: 'status', recording, project });
      };
      studio.engine.statusChanged.on(report);
      report();
      send({ type: 'ready', windowUrl: studio.windowUrl });
      return studio;
    },
    // The shell answers with `close`. Exiting at once could lose the message.
    (error: unknown) => {
      send({ type: 'failed', message: messageOf(error) });
      return undefined;
    },
  );

  async function open(project: string): Promise<void> {
    const studio = await started;
    try {
      if (studio && studio.engine.status().project !== project) await studio.engine.run('LoadScene', [project]);
    } catch (error) {
      send({ type: 'refused', message: messageOf(error) });
    }
  }

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= started
      .then((studio) => studio?.close())
      .then(
        () => exit(0),
        (error: unknown) => {
          console.error(messageOf(error));
          exit(1);
        },
      ));

  port.on('message', ({ data }: { data: ToEngine }) => void (data.type === 'open' ? open(data.project) : close()));
  return close;
}
