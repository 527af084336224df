import { answer } from '../../../src-main/service/calls.ts';
import { Service } from '../../../src-main/service/service.ts';
import { decode, encode } from '../../../src-shared/wire.ts';

// Answers the calls in its argument, for tests that limit what this process may write.
const { options, calls } = decode(process.argv[2]);
const service = await Service.start(options);
// Permissions do not bind root. Modules are loaded first, as the checkout may be closed to others.
if (options.asNobody && process.getuid() === 0) process.setuid(65534);
const replies = [];
for (const call of calls) replies.push(decode(await answer(service.api, encode(call))));
await service.close();
console.log(encode(replies));
