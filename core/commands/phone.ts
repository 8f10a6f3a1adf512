import type { PhoneInfo } from '../phone/link.ts';
import { device, text } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

export const phoneCommands = allRestricted({
  ListPhoneInterfaces: returning<{ name: string; address: string; loopback: boolean }[]>()(
    "Lists this computer's network addresses, on one of which phones can be served.",
  ),
  PairPhone: returning<string>()(
    "Serves the phone page on an address of this computer, makes a key for one more phone and returns its device's name.",
    text('address'),
  ),
  GetPhoneLink: returning<string>()('Gives the link for a phone to open. It holds the secret key.', device),
  RevokePhone: command(
    "Disconnects a phone and makes its key useless. The next one paired gets the device's name.",
    device,
  ),
  ListPhones: returning<PhoneInfo[]>()('Lists the phones, each with the step of pairing that it has come to.'),
  ShowOnPhone: command(
    "Sends a base64 JPEG to a phone's viewfinder, and answers when the phone can take another.",
    device,
    text('jpeg'),
  ),
});
