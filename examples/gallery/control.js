import { compile, solve } from 'alm';

// The angle is measured from upright. The plan looks 20 steps of 0.1 s ahead.
const problem = compile({
  parameters: { now: [0, 0], dt: 0.1 },
  variables: {
    angle: { size: 21 },
    speed: { size: 21 },
    torque: { size: 20, lower: -6, upper: 6 },
  },
  minimize: 'sum(angle^2) + 0.1 * sum(speed^2) + 0.01 * sum(torque^2)',
  constraints: {
    begin: '[angle[0], speed[0]] == now',
    turn: 'diff(angle) == dt * speed[1:]',
    push: 'diff(speed) == dt * (9.81 * sin(angle[:-1]) + torque)',
    gentle: '-0.5 <= speed[1:] <= 0.5',
  },
});

let [angle, speed, plan] = [0.6, 0, undefined];
const log = [];
for (let tick = 0; tick <= 50; tick++) {
  plan = solve(problem.setParameters({ now: [angle, speed] }), { warmStart: plan });
  if (plan.status !== 'optimal') throw new Error(plan.message);
  const torque = plan.values.torque[0];
  log.push({ time: tick / 10, angle, speed, torque });
  if (tick % 10 === 0 && tick < 50)
    console.log(`${tick / 10} s: angle ${angle.toFixed(3)}, torque ${torque.toFixed(2)}`);

  // The real pendulum, which gets a knock after 2.5 s.
  speed += 0.1 * (9.81 * Math.sin(angle) + torque) + (tick === 25 ? -0.7 : 0);
  angle += 0.1 * speed;
}

export { log };
