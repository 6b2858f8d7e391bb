import { expect, it } from "vitest";
import { Forecast } from "../../src/verify/progress";

function clocked() {
  const clock = { now: 0 };
  return { clock, forecast: new Forecast(() => clock.now) };
}

it("gives no time until a run has been timed, and leaves its set-up out", () => {
  const { clock, forecast } = clocked();
  const [tiny, long] = [forecast.add(100), forecast.add(1e8)];
  tiny.start();
  long.start();
  clock.now = 0.3;
  tiny.advance(1);
  expect(forecast.estimate.secondsLeft).toBeNull();
  // After 5 s of set-up it does 1% a second.
  clock.now = 5;
  long.advance(1e-5);
  expect(forecast.estimate.secondsLeft).toBeNull();
  clock.now = 6;
  long.advance(0.01001);
  expect(forecast.estimate.secondsLeft).toBeCloseTo(99, 1);
});

it("shares what waits among the workers, but not one run", () => {
  const { clock, forecast } = clocked();
  const running = [forecast.add(100), forecast.add(100)];
  for (const run of running) run.start();
  for (const fraction of [0, 0.1]) {
    clock.now = 10 * fraction;
    for (const run of running) run.advance(fraction);
  }
  expect(forecast.estimate.secondsLeft).toBeCloseTo(9);
  const stopExpecting = forecast.expect(1000);
  expect(forecast.estimate).toEqual({ fraction: expect.closeTo(20 / 1200), secondsLeft: expect.closeTo(59) });
  stopExpecting();
  forecast.add(1000);
  expect(forecast.estimate.secondsLeft).toBeCloseTo(100);
});

it("goes by the clock when all runs are short", () => {
  const { clock, forecast } = clocked();
  for (const run of Array.from({ length: 100 }, () => forecast.add(1)).slice(0, 20)) {
    run.start();
    clock.now += 0.05;
    run.advance(1);
  }
  expect(forecast.estimate.secondsLeft).toBeCloseTo(4);
});
