import { type Clock, systemClock } from '../worker/time/clock.ts';
import { idleLooks } from './libusb/linux/looking.ts';

export const processClock: Clock = {
  ...systemClock,
  busyMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000 - idleLooks.count * idleLooks.msEach;
  },
};
