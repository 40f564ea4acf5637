// Nodes that several walls reach. Walls that face each other add their drag κ, and what they take from the drive m.
// That gives a gap H its conductance H³/12, down to about a cell. Their μ multiply. The equation of change.ts is then
// solved once, for the pressure's part P of τ G alone:
//
//   (μ + Σκ) δ₀ = Σ κ (B − u*) + given          given = (μ − m) P + (1 − μ) τν∇²u
//
// Each body takes its own drag, κᵢ (Bᵢ − u), and of the rest its share of what the walls take from m. With its push,
//
//   δᵢ = κᵢ (Bᵢ − R + slip − held · pushᵢ) + (1 − mᵢ) (rest + heldShare · (1 + Σκ) pushᵢ)
//   wᵢ = κᵢ · inverse + (1 − mᵢ) heldShare
//
//   inverse = 1/(μ + Σκ)        held = (μ − m) inverse        heldShare = held/Σ(1 − m)
//   slip = R − u* − δ₀          rest = ((1 − μ) δ₀ + given)/Σ(1 − m)
import { axisAt, potential, pressure } from "../block";
import { add, both, pair, subtract, times } from "../lanes";
import { Batch, CHANGE_BYTES, CHANGES, Change, NODE_BYTES, Nodes, nodesOf } from "./batch";
import { pressurePush } from "./gradient";
import { Balance, meetingAt } from "./meetings";
import { offsetAt, PLACE_BYTES, Section, valuesOf } from "./section";
import { terms } from "./terms";

/**
 * m is at least this share of the product of the walls' own, so that the thinnest film still lets fluid out. With the
 * whole product, a gap of one cell would conduct 0.107 in place of 1/12.
 */
const LEAST_DRIVE = 0.78;

/** Adds closed walls to their Meetings. */
export function addWalls(batch: Batch): void {
  const one = both(1);
  let at = nodesOf(batch);
  for (let place = batch.places, end = batch.endOfPlaces; place < end; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const meeting = meetingAt(place);
    const drag = own.drag;
    const taken = own.taken;
    const rigid = own.rigid;
    const drags = meeting.drag;
    const leading = meeting.rigid;
    const leads = f64x2.gt(drag, drags);
    meeting.pull = add(meeting.pull, times(subtract(rigid, leading), v128.bitselect(f64x2.neg(drags), drag, leads)));
    meeting.rigid = v128.bitselect(rigid, leading, leads);
    meeting.drag = add(drags, drag);
    meeting.taken = add(meeting.taken, taken);
    meeting.drives = times(meeting.drives, subtract(one, taken));
    meeting.mass = times(meeting.mass, own.mass);
  }
}

/** Once all walls have been added: turns each Meeting into its Balance. */
export function balanceMeetings(section: Section): void {
  const velocity = axisAt(section.component).velocity + section.offset;
  const pressures = pressure + section.offset;
  const toPotential = terms().hasPotential ? potential - pressure : 0;
  const stride = axisAt(section.component).stride;
  const rowStride = axisAt(1).stride;
  const gradient = both(terms().gradient);
  const diffusion = both(terms().diffusion);
  const one = both(1);
  let values = section.values;
  for (let place = section.places, end = section.lonePlaces; place < end; place += PLACE_BYTES, values += 16) {
    const meeting = meetingAt(place);
    const offset = offsetAt(place, rowStride);
    const mass = meeting.mass;
    const taken = meeting.taken;
    const drag = meeting.drag;
    const inverse = f64x2.div(one, add(mass, drag));
    const share = f64x2.div(one, f64x2.pmax(taken, both(1e-30)));
    const lack = subtract(one, mass);
    const excess = subtract(mass, f64x2.pmax(subtract(one, taken), times(both(LEAST_DRIVE), meeting.drives)));
    const push = pressurePush(pressures + offset, toPotential, stride, gradient);
    const given = add(times(excess, push), times(lack, times(diffusion, pair(values))));
    const before = subtract(meeting.rigid, pair(velocity + offset));
    const slip = times(inverse, subtract(times(mass, before), add(meeting.pull, given)));
    const held = times(excess, inverse);
    const heldShare = times(held, share);
    const balance = changetype<Balance>(meeting);
    balance.slip = slip;
    balance.rest = times(share, add(times(lack, subtract(before, slip)), given));
    balance.inverse = inverse;
    balance.held = held;
    balance.heldShare = heldShare;
    balance.pushed = times(heldShare, add(one, drag));
  }
}

export function changeShared(section: Section, batch: Batch): void {
  const velocity = axisAt(section.component).velocity + section.offset;
  const rowStride = axisAt(1).stride;
  let values = valuesOf(section, batch.places);
  let at = nodesOf(batch);
  let out = CHANGES;
  for (let place = batch.places, end = batch.endOfPlaces; place < end; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const balance = changetype<Balance>(meetingAt(place));
    const drag = own.drag;
    const taken = own.taken;
    const push = own.push;
    const slip = add(subtract(own.rigid, balance.rigid), subtract(balance.slip, times(balance.held, push)));
    const change = add(times(drag, slip), times(taken, add(balance.rest, times(balance.pushed, push))));
    const weight = add(times(drag, balance.inverse), times(taken, balance.heldShare));
    const to = velocity + offsetAt(place, rowStride);
    v128.store(to, add(pair(to), change));
    v128.store(values, weight);
    changetype<Change>(out).change = change;
    changetype<Change>(out).weight = weight;
    values += 16;
    out += CHANGE_BYTES;
  }
}
