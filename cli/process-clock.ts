import { type Clock, systemClock } from '../worker/time/clock.ts';
import { idleLooks } from './libusb/linux/looking.ts';
import { now, readClock } from './libusb/native-clock.ts';

export const processClock: Clock = {
  ...systemClock,
  now,
  read: readClock,
  busyMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000 - idleLooks.ms;
  },
};
