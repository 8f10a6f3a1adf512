import { device, path } from '../syntax/args.ts';
import { restricted, returning } from '../syntax/spec.ts';

export interface CaptureResult {
  path: string;
  packets: number;
}

export const captureCommands = {
  StartCapture: returning<string>()(
    "Writes a device's raw traffic to a file and returns its path. `AddManager replay` plays it back.",
    device,
    path(),
  ),
  StopCapture: restricted(
    returning<CaptureResult>()("Ends a device's capture. It answers when the file is complete.", device),
  ),
};
