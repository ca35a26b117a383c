//! Drawing the page a part at a time, when too much is happening to read it in every frame.

use yew::prelude::*;

/// The parts, each about as much work to draw as the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Words,
    Diagram(usize),
    Drawer(usize),
    Side,
}

const ROTA: [Part; 6] = [
    Part::Words,
    Part::Diagram(0),
    Part::Drawer(0),
    Part::Side,
    Part::Diagram(1),
    Part::Drawer(1),
];

/// Which part this frame draws. By default it draws them all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Turn(Option<usize>);

impl Turn {
    pub fn next(self) -> Self {
        Self(Some(self.0.map_or(0, |place| (place + 1) % ROTA.len())))
    }

    pub const fn is_partial(self) -> bool {
        self.0.is_some()
    }

    /// Out of its turn, the part stays as it was last drawn.
    pub fn draw(self, part: Part, draw: impl FnOnce() -> Html) -> Html {
        let content = self.0.is_none_or(|place| ROTA[place] == part).then(draw);
        html! { <Paced {content} /> }
    }
}

#[derive(Properties)]
struct PacedProps {
    content: Option<Html>,
}

/// Yew draws a component again when its properties differ, and only new content should count.
impl PartialEq for PacedProps {
    fn eq(&self, other: &Self) -> bool {
        self.content.is_none() && other.content.is_none()
    }
}

struct Paced(Html);

impl Component for Paced {
    type Message = ();
    type Properties = PacedProps;

    fn create(ctx: &Context<Self>) -> Self {
        Self(ctx.props().content.clone().unwrap_or_default())
    }

    fn changed(&mut self, ctx: &Context<Self>, _: &PacedProps) -> bool {
        ctx.props()
            .content
            .clone()
            .map(|content| self.0 = content)
            .is_some()
    }

    fn view(&self, _: &Context<Self>) -> Html {
        self.0.clone()
    }
}
