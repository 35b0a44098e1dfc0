// Loaded in front of the command line, which then uses libusb's own transfers, as on macOS and Windows.
// koffi has to choose its binary first.
import 'koffi';

Object.defineProperty(process, 'arch', { value: 'riscv64' });
