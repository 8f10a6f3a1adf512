import { UserError } from '../../core/base/errors.ts';
import type { phoneCommands } from '../../core/commands/phone.ts';
import { listInterfaces } from '../devices/phone/interfaces.ts';
import type { Handlers } from './context.ts';

export const phoneHandlers: Handlers<typeof phoneCommands> = {
  ListPhoneInterfaces: () => listInterfaces(),
  PairPhone: ({ workspace }, address) => workspace.phones.pair(address),
  GetPhoneLink: ({ workspace }, name) => workspace.phones.linkOf(name),
  RevokePhone: ({ workspace }, name) => workspace.phones.revoke(name),
  ListPhones: ({ workspace }) => workspace.phones.list(),

  ShowOnPhone({ workspace }, name, base64) {
    const jpeg = Buffer.from(base64, 'base64');
    if (jpeg[0] !== 0xff || jpeg[1] !== 0xd8) throw new UserError('That picture is not a JPEG.');
    return workspace.phones.show(name, jpeg);
  },
};
