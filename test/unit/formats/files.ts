import { exportNetwork, importNetwork } from '../../../src-main/formats/index.ts';

export const bytesOf = (content) => (typeof content === 'string' ? Buffer.from(content) : content);
export const read = async (fileName, content) => (await importNetwork(fileName, bytesOf(content))).network;
export const write = async (fileName, network, options = {}) =>
  (await exportNetwork(fileName, network, { plan: false, comments: [], ...options })).bytes;
export const thereAndBack = async (fileName, network) => read(fileName, await write(fileName, network));

export const SMALL_CASE = `function mpc = small
% Three buses.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 1 20 8 0 0 1 1 0 110 1 1.1 0.9;
  7 1 30 9 0 5 1 1 0 20 1 1.1 0.9;
];
mpc.gen = [1 0 0 Inf -Inf 1.02 100 1 200 0];
mpc.branch = [
  1 2 0.01 0.05 0.02 90 0 0 0 0 1 -360 360;
  2 7 0.002 0.2 0 40 0 0 0.975 0 1 -30 30;
];
mpc.bus_name = {'Süd'; 'Peña'; 'Mill'};
`;

/** The ways that editors on other systems save the same text. */
export const SAVED_FORMS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
};
