import { planFft, type FftPlan } from "../../numerics/fft-plan";
import { fftArrays, kernelRadices, writeFft } from "./fft-kernel";
import { Arena } from "../loops/arena";
import { linkKernel } from "../loops/link";

/** An FFT for `src/numerics`, as a WebAssembly kernel in a memory of its own. */
export function planKernelFft(length: number): FftPlan {
  const radices = kernelRadices(length);
  if (!radices || radices.length < 2) return planFft(length);
  const arena = new Arena(12 * length, true);
  if (!arena.memory) return planFft(length);
  const [input, output] = [0, 1].map(() => ({ address: arena.reserve(2 * length), imaginary: 1, stride: 2 }));
  const arrays = [input, ...fftArrays(arena, length, radices.length - 2), output];
  const run = linkKernel(arena, "hot", (ar) => writeFft(ar, arena, radices, 1, arrays));
  return { input: arena.view(input.address, 2 * length), output: arena.view(output.address, 2 * length), run };
}
