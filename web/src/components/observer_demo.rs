//! The observer lab: the subject's loop, and every call that it makes.

use ringside_course::observer_demo::{DemoRun, ObserverDemo};
use yew::prelude::*;

use super::highlight::coloured;
use crate::state::stepper::Stepper;

pub fn panels(lab: &ObserverDemo, run: &DemoRun, stepper: Stepper) -> Html {
    let finished = stepper.total > 0 && stepper.is_done();
    html! {
        <div class="exercise">
            <section class="panel" aria-label="The subject">
                <h2>{ "The subject's code" }</h2>
                <pre class="listing" tabindex="0" role="group" aria-label="Source">
                    for (number, line) in (1..).zip(lab.source().lines()) { <code class="line" data-line={format!("{number}")}>{ coloured(line) }</code> }
                </pre>
                <h2>{ "Observers, in the order attached" }</h2>
                <dl class="values">
                    for (name, values) in &run.heard {
                        <dt>{ name }</dt>
                        <dd>if finished { <>{ "heard" }for value in values { <b>{ *value }</b> }if values.is_empty() { { " nothing" } }</> }</dd>
                    }
                </dl>
            </section>
            <section class="panel" aria-label="What happens">
                <h2>{ "What happens" }</h2>
                <ol class="log" aria-live="polite">
                    for line in run.lines.iter().take(stepper.shown) {
                        <li class={classes!(line.is_fault.then_some("fault"))} style={format!("margin-left: {}px", line.depth * 22)}>{ &line.text }</li>
                    }
                </ol>
                if stepper.total == 0 { <p class="caption">{ "Make your prediction, and the subject will start. Indented lines run inside the line above." }</p> }
            </section>
        </div>
    }
}
