import { z } from 'zod';

// The content policy forbids eval, and zod tries it as soon as a schema is made.
z.config({ jitless: true });
