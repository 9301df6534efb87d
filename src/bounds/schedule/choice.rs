//! Who gets the next piece of work.

use super::Settings;
use super::forecast::Forecast;
use crate::bounds::Outlook;
use crate::hypergraph::position_of_max;

/// All that the choice knows of a method.
#[derive(Clone, Copy)]
pub struct Candidate<'f> {
    pub outlook: Outlook,
    pub forecast: &'f Forecast,
    /// The work that it could still do within the time limit.
    pub work_left: f64,
}

/// The bound so far, the one that would be enough, and the value of the best cut.
#[derive(Debug, Clone, Copy)]
pub struct Standing {
    pub bound: f64,
    pub goal: f64,
    pub best: f64,
}

/// Methods are given by position. With neither a step nor a proof, the work on the bound is over.
pub struct Choice {
    pub step: Option<usize>,
    pub proof: Option<usize>,
    /// Whether a proof should end the run, by meeting the goal or the time limit. No other work then holds it up.
    pub should_end: bool,
    /// By method: how fast it should raise the logarithm of the bound, or 0 if that is too slow.
    pub paces: Vec<f64>,
}

pub fn choose(candidates: &[Candidate], standing: Standing, settings: &Settings) -> Choice {
    let unproved: Vec<f64> =
        candidates.iter().map(|it| it.forecast.unproved(&it.outlook, standing.best)).collect();
    let leader = position_of_max(&unproved);
    let expected = Standing { bound: standing.bound.max(unproved[leader]), ..standing };
    let gap = (expected.best / expected.bound).ln();
    let settings = &settings.at_gap(gap);
    let pace = |(index, it): (usize, &Candidate)| {
        // The leader's proof is to be paid for, whether or not it takes more steps.
        let is_paid = index == leader && unproved[leader] > standing.bound;
        worthwhile_pace(it, expected, if is_paid { 0.0 } else { it.outlook.proof_work }, settings)
    };
    let paces: Vec<f64> = candidates.iter().enumerate().map(pace).collect();
    let step = Some(position_of_max(&paces)).filter(|&fastest| paces[fastest] > 0.0);
    let step = step.or_else(|| neglected(candidates, expected, settings).filter(|_| gap > settings.gaps.2));

    let Candidate { outlook, forecast, work_left } = candidates[leader];
    let (gain, cost) = ((unproved[leader] / standing.bound).ln(), outlook.proof_work);
    let should_end = unproved[leader] >= standing.goal || work_left < settings.last_proof * cost;
    // The more a proof gains, the less work must lie between it and the last.
    let (least, most) = settings.proof_spacing;
    let spacing = if should_end { 0.5 } else { (0.5 / gain).clamp(least, most) };
    // A method that may have to make room is proved first.
    let is_last_chance = |own: usize| {
        let resting = candidates[own].outlook.resting_bytes;
        step.is_none_or(|other| other != own && candidates[other].outlook.bytes + resting > settings.bytes)
    };
    let price = settings.price_after(forecast.work());
    // One that the last would soon follow can wait for it, but only a first proof shows what proofs lose.
    let can_wait = !should_end
        && step == Some(leader)
        && forecast.has_proof()
        && paces[leader] < settings.closing_pace * price;
    let is_due = is_last_chance(leader) || (!can_wait && forecast.work_since_proof() >= spacing * cost);
    let proof = (is_due && gain > cost * price).then_some(leader);
    let doubted = |&own: &usize| is_last_chance(own) && is_doubted(&candidates[own], standing, settings);
    Choice { step, proof: proof.or_else(|| (0..candidates.len()).find(doubted)), should_end, paces }
}

/// Whether a far higher estimate has had no proof since half of its work. One that failed said little of the loss.
fn is_doubted(it: &Candidate, standing: Standing, settings: &Settings) -> bool {
    let (work, estimate) = it.forecast.claim(standing.best);
    let least_gain = settings.gaps.1.max(it.outlook.proof_work * settings.price_after(work));
    it.outlook.is_ripe
        && 2.0 * it.forecast.work_since_proof() > work
        && (estimate / standing.bound).ln() > least_gain
}

/// A method that was dropped after little work, perhaps on an early plateau.
fn neglected(candidates: &[Candidate], expected: Standing, settings: &Settings) -> Option<usize> {
    let due = settings.least_part * candidates.iter().map(|it| it.forecast.work()).sum::<f64>();
    candidates.iter().position(|Candidate { outlook, forecast, .. }| {
        let can_gain = outlook.ceiling >= expected.best && outlook.bytes <= settings.bytes_alone;
        can_gain && outlook.warm_up <= forecast.work() && forecast.work() < due
    })
}

fn worthwhile_pace(it: &Candidate, expected: Standing, proof_work: f64, settings: &Settings) -> f64 {
    let (work, ceiling) = (it.forecast.work(), it.outlook.ceiling.min(expected.best));
    let pace = it.forecast.pace(&Outlook { ceiling, proof_work, ..it.outlook }, expected.bound);
    let is_worthwhile = pace > settings.price_after(work);
    match is_worthwhile && it.outlook.bytes <= settings.bytes_alone {
        true if work == 0.0 && it.outlook.warm_up > it.work_left => settings.late_hope * pace,
        true => pace,
        false => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each step costs a thousandth of the patience.
    const STEP: f64 = 1e8;

    fn after(estimates: impl IntoIterator<Item = f64>) -> Forecast {
        let mut forecast = Forecast::default();
        estimates.into_iter().for_each(|estimate| forecast.note_step(STEP, estimate));
        forecast
    }

    fn rising_to(last: f64) -> Forecast {
        after((1..=10).map(|step| last * f64::from(step) / 10.0))
    }

    fn outlook() -> Outlook {
        Outlook::new(3.0 * STEP, 1e6)
    }

    fn with_proofs() -> Outlook {
        Outlook { proof_work: 3.0 * STEP, is_ripe: true, ..outlook() }
    }

    /// The step and the proof, where the best cut scores 1.
    fn chosen(methods: &[(Outlook, &Forecast)], bound: f64) -> (Option<usize>, Option<usize>) {
        let candidates =
            methods.iter().map(|&(outlook, forecast)| Candidate { outlook, forecast, work_left: 1e12 });
        let standing = Standing { bound, goal: 0.99, best: 1.0 };
        let choice = choose(&Vec::from_iter(candidates), standing, &Settings::default());
        (choice.step, choice.proof)
    }

    #[test]
    fn of_untried_methods_the_cheapest_that_can_help_and_fits_goes_first() {
        let (untried, dear) = (&Forecast::default(), Outlook { warm_up: 30.0 * STEP, ..outlook() });
        assert_eq!(chosen(&[(dear, untried), (outlook(), untried)], 0.1), (Some(1), None));
        for useless in [
            Outlook { ceiling: 0.1, ..outlook() },
            Outlook { bytes: 1e10, ..outlook() },
            Outlook { warm_up: f64::INFINITY, ..outlook() },
        ] {
            assert_eq!(chosen(&[(dear, untried), (useless, untried)], 0.1), (Some(0), None));
        }
    }

    #[test]
    fn a_method_that_is_behind_but_rising_overtakes_one_that_has_levelled_off() {
        assert_eq!(chosen(&[(outlook(), &after([0.7; 40])), (outlook(), &rising_to(0.6))], 0.7).0, Some(1));
    }

    #[test]
    fn the_work_ends_on_a_plateau_after_a_last_proof() {
        let mut level = after([0.9; 60]);
        assert_eq!(chosen(&[(with_proofs(), &level)], 0.5), (None, Some(0)));
        level.note_proof(level.claim(1.0), 0.9);
        assert_eq!(chosen(&[(with_proofs(), &level)], 0.9), (None, None));
    }

    #[test]
    fn a_far_higher_estimate_whose_proof_failed_is_tried_again_at_the_end_if_its_work_has_doubled() {
        let after_more = |steps: usize| {
            let mut forecast = after([0.9; 400]);
            forecast.note_proof(forecast.claim(1.0), 0.001);
            (0..steps).for_each(|_| forecast.note_step(STEP, 0.9));
            chosen(&[(with_proofs(), &forecast)], 0.65)
        };
        assert_eq!([100, 500].map(after_more), [(None, None), (None, Some(0))]);
    }

    #[test]
    fn a_rising_estimate_is_proved_on_the_way_once_it_is_ripe() {
        let (rising, unripe) = (&rising_to(0.6), Outlook { is_ripe: false, ..with_proofs() });
        assert_eq!(chosen(&[(with_proofs(), rising)], 0.1), (Some(0), Some(0)));
        assert_eq!(chosen(&[(unripe, rising)], 0.1), (Some(0), None));
    }

    #[test]
    fn a_method_that_had_little_work_gets_more_only_before_ending_on_a_wide_gap() {
        let ending_at = |bound: f64| {
            chosen(&[(outlook(), &after([bound; 400])), (outlook(), &after([0.001; 8]))], bound).0
        };
        assert_eq!([0.3, 0.9].map(ending_at), [Some(1), None]);
    }
}
