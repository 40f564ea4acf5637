// What a wall adds to the prediction u* where no other reaches. With the drag κ = τνσ implicit, closure.ts gives
//
//   (μ + κ) δ = κ (B − u*) + (μ − m) τ G + (1 − μ) τν∇²u
//
// In the solid that is δ = B − u*. A steady flow obeys it whatever τ is. Each pair keeps w = (κ + μ − m)/(μ + κ), the
// weight of the change of B that the registry is about to find.
import { axisAt, potential, pressure } from "../block";
import { add, both, pair, subtract, times } from "../lanes";
import { Batch, CHANGE_BYTES, CHANGES, Change, NODE_BYTES, Nodes, nodesOf } from "./batch";
import { pressurePush } from "./gradient";
import { offsetAt, PLACE_BYTES, Section, valuesOf } from "./section";
import { terms } from "./terms";

export function changeLone(section: Section, batch: Batch): void {
  const velocity = axisAt(section.component).velocity + section.offset;
  const pressures = pressure + section.offset;
  const toPotential = terms().hasPotential ? potential - pressure : 0;
  const stride = axisAt(section.component).stride;
  const rowStride = axisAt(1).stride;
  const gradient = both(terms().gradient);
  const diffusion = both(terms().diffusion);
  const one = both(1);
  let values = valuesOf(section, batch.places);
  let at = nodesOf(batch);
  let out = CHANGES;
  for (let place = batch.places, end = batch.endOfPlaces; place < end; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const offset = offsetAt(place, rowStride);
    const drag = own.drag;
    const mass = own.mass;
    const inverse = f64x2.div(one, add(mass, drag));
    const lack = subtract(one, mass);
    const held = subtract(own.taken, lack);
    const push = add(own.push, pressurePush(pressures + offset, toPotential, stride, gradient));
    const rest = add(times(held, push), times(lack, times(diffusion, pair(values))));
    const predicted = pair(velocity + offset);
    const change = times(inverse, add(times(drag, subtract(own.rigid, predicted)), rest));
    const weight = times(inverse, add(drag, held));
    v128.store(velocity + offset, add(predicted, change));
    v128.store(values, weight);
    changetype<Change>(out).change = change;
    changetype<Change>(out).weight = weight;
    values += 16;
    out += CHANGE_BYTES;
  }
}
