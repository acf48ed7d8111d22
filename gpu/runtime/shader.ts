export const WORKGROUP_SIZE = 64;

/** The parameters open with the end and the start of the threads to run, which the queue fills in. */
export const THREAD_WORDS = 2;

/** WGSL, compiled on first use. */
export interface Shader {
  readonly code: string;
  readonly inputs: number;
}

/**
 * Gives `body` its bindings and an entry point. It must define `fn run(thread: u32)`, which is called
 * for each thread of the dispatch. The output is atomic because narrow elements share a word.
 */
export function defineShader(inputs: number, body: string): Shader {
  const inputBindings = Array.from(
    { length: inputs },
    (_, input) => `@group(0) @binding(${input + 2}) var<storage, read> input${input}: array<u32>;`,
  );
  const code = /* wgsl */ `
@group(0) @binding(0) var<storage, read> parameters: array<u32>;
@group(0) @binding(1) var<storage, read_write> output: array<atomic<u32>>;
${inputBindings.join('\n')}

fn store_masked(word: u32, mask: u32, bits: u32) {
  atomicAnd(&output[word], ~mask);
  atomicOr(&output[word], bits & mask);
}
${body}
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = parameters[1] + id.y * groups.x * ${WORKGROUP_SIZE} + id.x;
  if (thread < parameters[0]) { run(thread); }
}`;
  return { code, inputs };
}
