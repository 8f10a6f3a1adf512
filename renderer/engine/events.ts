/** What happens down here and is dealt with by services. */
import { Signal } from '../../core/base/signal.ts';
import type { Notice, Notifications } from '../../core/protocol/messages.ts';

/** Something to tell the user: from the engine, of a command that failed, or of a field's refusal. */
export const noticed = new Signal<Notice>();

export const rumbleAsked = new Signal<Notifications['rumble']>();
