import { SimPort } from '../../sim/port.ts';
import { VirtualClock } from '../../time/virtual-clock.ts';
import { methodsOn } from '../activities/index.ts';
import { Drive } from '../drive.ts';

/** Opens a simulated drive in virtual time, with the engine's methods on it. `tamper` may change the port before the engine sees it. */
export async function openSimulated(profile, { transport, journals, tamper, ...simOptions } = {}) {
  const clock = new VirtualClock();
  const port = new SimPort(profile, clock, simOptions);
  tamper?.(port);
  const events = [];
  const options = { clock, transport, journals, allowWrite: true, onEvent: (event) => events.push(event) };
  const drive = await clock.run(Drive.open({ name: profile.name, route: 'simulated' }, port, options));
  return {
    clock,
    port,
    drive: Object.assign(
      drive,
      methodsOn(() => drive),
    ),
    events,
  };
}
