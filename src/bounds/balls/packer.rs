//! The rounds of a packing of balls. Each fades the earlier flows, and sends new ones round the congested edges.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Settings;
use super::hubs::Lottery;
use super::tally::{Reading, Tally};
use crate::certificate::Balls;
use crate::control::{Control, Random};
use crate::hypergraph::{Incidence, tree_work};
use crate::replay::{BallFlow, BallPlan, BallRouter, Grown, HubPlan, growth};

/// A ball needs this part more than the most share, or its excess may be rounding.
const LEAST_EXCESS: f64 = 1e-3;
/// Rounds of so many hubs for each vertex stay within the verifier's limit.
const MOST_HUBS_PER_VERTEX: usize = 512;
/// The memory for each vertex and for each pin.
const BYTES: (f64, f64) = (500.0, 80.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Aim {
    /// The weight of the edges between parts that each hold at most a share.
    Parts,
    /// The same for so many parts, where an edge pays for each one that it spans after the first.
    Spans(usize),
    /// The cut weight of one such side, for its share.
    SmallSide,
}

impl Aim {
    fn is_parts(self) -> bool {
        self != Self::SmallSide
    }
}

struct Round {
    plan: Arc<BallPlan>,
    tally: Tally,
    factor: f64,
}

/// What a hub's flows do for an amount of 1.
struct Offer {
    demand: f64,
    /// What each member of its last ball gains in cover.
    cover: f64,
    /// What it gains for what it costs, and the first two terms of how that falls with the amount.
    ratio: f64,
    falling: (f64, f64),
    most_amount: f64,
    members: usize,
}

pub struct Packer<'a> {
    graph: &'a Incidence,
    shares: &'a [f64],
    most: f64,
    aim: Aim,
    settings: Settings,
    router: BallRouter<'a>,
    rounds: VecDeque<Round>,
    /// Of the rounds that are kept. Its demand is about 1.
    sum: Tally,
    reading: Reading,
    stiffness: f64,
    lottery: Lottery,
    /// By vertex, for a small side: what covering it is worth.
    prices: Vec<f32>,
    /// The best that any round has left.
    pub best: Balls,
    pub work: f64,
    random: Random,
}

impl<'a> Packer<'a> {
    /// `guess` is about the bound, and is positive.
    pub fn new(
        graph: &'a Incidence,
        shares: &'a [f64],
        (aim, most): (Aim, f64),
        guess: f64,
        settings: Settings,
        random: Random,
    ) -> Self {
        let covered = if aim == Aim::SmallSide { shares.len() } else { 0 };
        Self {
            graph,
            shares,
            most,
            aim,
            settings,
            router: BallRouter::new(graph, shares, (most, matches!(aim, Aim::Spans(_)))),
            rounds: VecDeque::new(),
            sum: Tally::zeros(graph.edge_count(), covered),
            reading: Reading { bound: 0.0, congestion: guess.recip() },
            stiffness: settings.stiffness.0,
            lottery: Lottery::new(shares.iter().copied()),
            prices: Vec::new(),
            best: Balls::default(),
            work: 0.0,
            random,
        }
    }

    /// Adds a round, and says whether any ball was heavy enough to send.
    pub fn round(&mut self, control: &Control) -> bool {
        // The oldest goes first, so that the new round mends what is left.
        if self.rounds.len() == self.settings.kept_rounds {
            self.rounds.pop_front();
            self.scale_to(1.0);
            self.add_up();
        }
        let (plan, tally) =
            self.route(if self.rounds.is_empty() { 1.0 } else { self.settings.renewed }, control);
        if tally.demand == 0.0 {
            return false;
        }
        self.scale_to((1.0 - tally.demand).max(0.1));
        self.rounds.push_back(Round { plan: Arc::new(plan), tally, factor: 1.0 });
        self.scale_to(1.0);
        self.add_up();
        self.reading = match self.aim {
            Aim::Parts => self.sum.for_parts(&self.graph.weights, |_| 1.0),
            Aim::Spans(count) => self.sum.for_parts(&self.graph.weights, |edge| {
                (self.graph.members[edge].len().min(count) - 1) as f64
            }),
            Aim::SmallSide => self.sum.for_small_side(&self.graph.weights, self.shares),
        };
        let Reading { bound, congestion } = self.reading;
        if !(1e-250..1e250).contains(&congestion) {
            return false;
        }
        if bound > self.best.bound {
            let plans = self.rounds.iter().map(|it| (it.plan.clone(), it.factor / congestion)).collect();
            let loads = self.sum.loads.iter().map(|load| load / congestion).collect();
            self.best = Balls { most: self.most, plans, bound, loads };
        }
        self.stiffness = (self.stiffness * self.settings.stiffness.1).min(self.settings.stiffness.2);
        true
    }

    /// Scales the rounds to this demand in all.
    fn scale_to(&mut self, demand: f64) {
        let held: f64 = self.rounds.iter().map(|it| it.factor * it.tally.demand).sum();
        self.rounds.iter_mut().for_each(|round| round.factor *= demand / held);
    }

    fn add_up(&mut self) {
        self.sum = Tally::zeros(self.sum.loads.len(), self.sum.cover.len());
        self.rounds.iter().for_each(|round| self.sum.add(&round.tally, round.factor));
    }

    /// About the memory that a packing takes.
    pub fn bytes(graph: &Incidence) -> f64 {
        graph.cost_at(BYTES)
    }

    /// The first lengths and prices of a round that keeps this part of the flows so far.
    fn start(&mut self, kept: f64) -> BallPlan {
        let (congestion, stiffness) = (self.reading.congestion, kept * self.stiffness);
        let cut_weight = if self.aim.is_parts() { 1.0 } else { self.most } / congestion;
        let length = |(load, weight): (&f64, &f64)| {
            let crowding = if *load > 0.0 { load / weight / congestion } else { 0.0 };
            let toll = (stiffness * (crowding - 1.0)).clamp(-20.0, 20.0).exp();
            HubPlan::stored_length(1e-10 * toll / (weight / cut_weight).clamp(1e-12, 1.0))
        };
        let lengths = self.sum.loads.iter().zip(&self.graph.weights).map(length).collect();
        let price = |cover: &f64| {
            (self.settings.price_stiffness * stiffness * (1.0 - cover)).clamp(-20.0, 30.0).exp() as f32
        };
        self.prices = self.sum.cover.iter().map(price).collect();
        BallPlan { lengths, rate: self.stiffness / congestion, ..BallPlan::default() }
    }

    /// What all the vertices are worth, over what all the edges cost. A ball's ratio over this is the bound that
    /// it would give alone.
    fn parity(&self) -> f64 {
        let worth: f64 = self.worths().sum();
        (if self.aim.is_parts() { 1.0 } else { worth }) / self.router.cost_of(&self.graph.weights)
    }

    fn worths(&self) -> impl Iterator<Item = f64> {
        self.prices.iter().zip(self.shares).map(|(&price, share)| f64::from(price) * share)
    }

    /// What the flows so far gain for what they cost, as a bound. A ball that does worse would lower it.
    fn standard(&self) -> f64 {
        let covered: f64 = self.worths().zip(&self.sum.cover).map(|(worth, cover)| worth * cover).sum();
        let gain = if self.aim.is_parts() { self.sum.demand } else { covered };
        if self.rounds.is_empty() { 0.0 } else { gain / self.router.cost_of(&self.sum.loads) / self.parity() }
    }

    /// Sends balls until their demand is what is `wanted`, or the round has had its work.
    fn route(&mut self, wanted: f64, control: &Control) -> (BallPlan, Tally) {
        let (mut plan, count) = (self.start(1.0 - wanted), self.shares.len());
        let (mut tally, mut sent) =
            (Tally::zeros(self.sum.loads.len(), self.sum.cover.len()), vec![0.0; count]);
        self.router.start(&plan);
        let Settings { most_work, slack, tolerance, forgotten, group, .. } = self.settings;
        let member_work = tree_work(self.graph) / (count + 50) as f64;
        let end = self.work + (most_work.0 * tree_work(self.graph)).max(most_work.1 * self.work);
        let (slack, tolerance) = (
            if self.aim.is_parts() { slack.0 } else { slack.1 } / self.stiffness.sqrt(),
            tolerance / self.stiffness,
        );
        let (mut best, mut standard) = (0.0, self.standard() / (1.0 + tolerance));
        let (mut parity, mut hub_count, mut unpriced) = (0.0, group.0, count);
        while tally.demand < wanted
            && self.work < end
            && plan.hubs.len() < MOST_HUBS_PER_VERTEX * count
            && !control.is_over()
        {
            if unpriced >= count {
                (parity, unpriced) = (self.parity(), 0);
            }
            let hubs: Vec<u32> = (0..hub_count)
                .map(|_| self.lottery.draw(self.graph, self.settings.favoured, &mut self.random))
                .collect();
            let (offers, before) = (self.offers(&hubs), plan.hubs.len());
            best = offers.iter().map(|offer| offer.ratio / parity).fold(best, f64::max);
            let bar = parity * standard.max(best / (1.0 + slack));
            for (turn, offer) in offers.iter().enumerate() {
                let (rise, (linear, square)) = (offer.ratio / bar - 1.0, offer.falling);
                if rise > 0.0 {
                    let root = 2.0 * rise / (linear + (linear * linear + 4.0 * square * rise).sqrt());
                    let amount = root.min(offer.most_amount).min(0.2 * wanted / offer.demand);
                    self.send((turn, hubs[turn]), offer, amount, &mut plan, &mut tally);
                    sent[hubs[turn] as usize] += amount * offer.demand;
                }
            }
            let taken = plan.hubs.len() - before;
            plan.groups.extend((taken > 0).then_some(taken as u32));
            best *= (-forgotten * slack).exp();
            standard /= 1.0 + if 8 * taken < hubs.len() { forgotten * tolerance } else { 0.0 };
            let members: usize = offers.iter().map(|offer| offer.members + 10).sum();
            (self.work, unpriced) = (self.work + member_work * members as f64, unpriced + members);
            hub_count =
                (group.1.min(count) * hub_count / members).clamp(group.0, BallPlan::most_in_group(count));
        }
        if self.aim.is_parts() {
            self.lottery = Lottery::new(sent);
        }
        (plan, tally)
    }

    fn offers(&mut self, hubs: &[u32]) -> Vec<Offer> {
        let (aim, shares, most, prices, stiffness) =
            (self.aim, self.shares, self.most, &self.prices, self.stiffness);
        let Settings { price_stiffness, most_exponent, .. } = self.settings;
        let rule = |_| {
            let (mut held, mut cost) = (0.0, 0.0);
            move |vertex: u32, distance: f32| {
                // For parts, a vertex is taken while it lowers the cost of each unit of excess.
                let takes = match aim {
                    Aim::SmallSide => held < 2.0 * most * (1.0 - 1e-9),
                    _ => held <= most * (1.0 + LEAST_EXCESS) || f64::from(distance) * (held - most) < cost,
                };
                held += shares[vertex as usize];
                cost += shares[vertex as usize] * f64::from(distance);
                takes
            }
        };
        self.router.grow(hubs, rule, |(flows, lengths, rates): Grown| {
            let (mut cost, mut falling, mut fastest) = (0.0, (0.0, 0.0), 0.0_f64);
            for &(edge, load) in flows.iter().flat_map(|flow| &flow.loads) {
                let (own, speed) = (load * f64::from(lengths[edge as usize]), load * rates[edge as usize]);
                (cost, fastest) = (cost + own, fastest.max(speed));
                falling = (falling.0 + own * speed, falling.1 + 0.5 * own * speed * speed);
            }
            let excess = flows.iter().map(|flow| flow.excess).fold(f64::INFINITY, f64::min);
            let (BallFlow { members, carried, .. }, part) =
                (&flows[flows.len() - 1], (excess / most).min(1.0));
            let worth = |vertex: usize| shares[vertex] * f64::from(prices[vertex]);
            let (demand, cover, gain) = match aim {
                Aim::Parts | Aim::Spans(_) => (excess, 0.0, excess),
                Aim::SmallSide => (
                    part * carried[0],
                    part,
                    part * members.iter().map(|it| worth(it.vertex as usize)).sum::<f64>(),
                ),
            };
            Offer {
                demand,
                cover,
                ratio: if excess > LEAST_EXCESS * most && cost > 0.0 { gain / cost } else { 0.0 },
                falling: (falling.0 / cost + price_stiffness * stiffness * cover, falling.1 / cost),
                most_amount: most_exponent / fastest,
                members: flows.iter().map(|flow| flow.members.len()).sum(),
            }
        })
    }

    fn send(
        &mut self,
        (turn, hub): (usize, u32),
        offer: &Offer,
        amount: f64,
        plan: &mut BallPlan,
        tally: &mut Tally,
    ) {
        let flows = self.router.send(turn, amount);
        plan.hubs.push(hub);
        plan.amounts.push(amount);
        plan.sizes.extend(flows.iter().map(|flow| flow.members.len() as u32));
        tally.demand += amount * offer.demand;
        flows
            .iter()
            .flat_map(|flow| &flow.loads)
            .for_each(|&(edge, load)| tally.loads[edge as usize] += amount * load);
        if self.aim == Aim::SmallSide {
            let fall = growth(self.settings.price_stiffness * self.stiffness * amount * offer.cover).recip();
            for vertex in flows[flows.len() - 1].members.iter().map(|member| member.vertex as usize) {
                tally.cover[vertex] += amount * offer.cover;
                self.prices[vertex] = (self.prices[vertex] * fall).max(1e-30);
            }
        }
    }
}
