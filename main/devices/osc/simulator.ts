import { handheldButtons, handheldPose } from '../kit/handheld.ts';
import { Button } from '../kit/moveButtons.ts';
import { udpSimulator } from '../udp/simulator.ts';
import { encodeOscBundle } from './codec.ts';
import { DEFAULT_PORT } from './options.ts';
import { CAMERA } from './profiles.ts';

/** Metres from the floor to the camera. */
const HEIGHT = 1.5;

export const oscSimulator = udpSimulator({
  kind: 'osc',
  label: 'Simulated OSC camera and fader',
  defaultPort: DEFAULT_PORT,
  performer: CAMERA.key,
  rate: 60,
  datagrams(time, frame) {
    const { position, hpb } = handheldPose(time);
    const { buttons, trigger } = handheldButtons(time);
    return [
      encodeOscBundle([
        { address: '/backlot/position', args: [position[0], position[1] + HEIGHT, position[2]] },
        { address: '/backlot/rotation', args: hpb },
        { address: '/backlot/focal', args: [42 - 7 * Math.cos(time / 3)] },
        { address: '/backlot/focus', args: [5] },
        { address: '/backlot/fstop', args: [2.8] },
        { address: '/backlot/sensor', args: [36, 20.25] },
        { address: '/backlot/frame', args: [{ type: 'i', value: frame }] },
        { address: '/fader', args: [trigger / 255] },
        { address: '/button', args: [(buttons & Button.Cross) !== 0] },
      ]),
    ];
  },
});
