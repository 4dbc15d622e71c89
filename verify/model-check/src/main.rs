//! `manet-model-check quick|deep|detours|gateways|BOUND [PROTOCOL...]`
//! prints a line for each protocol and bound.

use std::error::Error;
use std::process::ExitCode;

use manet_model_check::{DEEP, DETOURS, GATEWAYS, QUICK, check};

const USAGE: &str = "usage: manet-model-check quick|deep|detours|gateways|BOUND [PROTOCOL...]";

fn main() -> ExitCode {
    match is_loop_free() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{error}\n{USAGE}");
            ExitCode::from(2)
        }
    }
}

fn is_loop_free() -> Result<bool, Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let choice = arguments.next().ok_or("no bound given")?;
    let bounds = match choice.as_str() {
        "quick" => QUICK,
        "deep" => DEEP,
        "detours" => DETOURS,
        "gateways" => GATEWAYS,
        own => &[own],
    };
    let mut protocols: Vec<String> = arguments.collect();
    if protocols.is_empty() {
        let all = manet_core::protocols().iter();
        let on_demand = all.filter(|p| p.family() == manet_core::Family::OnDemand);
        protocols.extend(on_demand.map(|p| p.name.into()));
    }
    let mut all_are_free = true;
    for protocol in &protocols {
        for bound in bounds {
            let verdict = check(protocol, &bound.parse()?)?;
            let states = verdict.states;
            if let Some(steps) = verdict.steps_to_loop {
                println!("{protocol}: LOOP within {states} states of {bound}\n{steps}");
                all_are_free = false;
                break;
            }
            let reached: Vec<_> = verdict.reached.iter().map(|m| m.name()).collect();
            let reached = reached.join(", ");
            println!("{protocol}: no loop in {states} states of {bound} ({reached})");
        }
    }
    Ok(all_are_free)
}
