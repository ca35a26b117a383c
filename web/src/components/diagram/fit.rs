//! Chooses the shape in which the diagram can be read in the room that it has.

use yew::prelude::*;

use crate::components::size::{Size, use_size};
use crate::state::view_options::DiagramShape;

/// Drawn at a smaller scale than this, a shape's words are too small.
const LEAST_SCALE: f64 = 0.8;
/// The shape on show may shrink a little further. Otherwise it could change each time that a
/// sentence beside it gains or loses a line.
const LEAST_SCALE_ON_SHOW: f64 = 0.76;

/// The size of the drawing, at a scale of 1.
pub const fn natural_size(shape: DiagramShape) -> Size {
    let (width, height) = match shape {
        DiagramShape::Wide => (760.0, 420.0),
        DiagramShape::Compact => (412.0, 240.0),
        DiagramShape::Upright => (420.0, 560.0),
    };
    Size { width, height }
}

fn best_shape(room: Size, on_show: DiagramShape) -> DiagramShape {
    let fits = |&shape: &DiagramShape| {
        let size = natural_size(shape);
        let scale = (room.width / size.width).min(room.height / size.height);
        if shape == on_show {
            scale >= LEAST_SCALE_ON_SHOW
        } else {
            scale >= LEAST_SCALE
        }
    };
    [DiagramShape::Wide, DiagramShape::Upright]
        .into_iter()
        .find(fits)
        .unwrap_or(DiagramShape::Compact)
}

#[derive(Properties, PartialEq)]
pub struct FitProps {
    pub on_show: DiagramShape,
    pub on_change: Callback<DiagramShape>,
}

/// An invisible element that fills the diagram's room, and asks for another shape when one is better.
#[component]
pub fn Fit(props: &FitProps) -> Html {
    let room = use_node_ref();
    let better = use_size(&room)
        .map(|room| best_shape(room, props.on_show))
        .filter(|&best| best != props.on_show);
    let on_change = props.on_change.clone();
    use_effect_with(better, move |&better| {
        if let Some(shape) = better {
            on_change.emit(shape);
        }
    });
    html! { <div class="diagram-room" ref={room} /> }
}

#[cfg(test)]
mod tests {
    use super::DiagramShape::{Compact, Upright, Wide};
    use super::*;

    #[test]
    fn the_shape_follows_the_room_but_not_a_small_change_of_it() {
        let best = |width, height, on_show| best_shape(Size { width, height }, on_show);
        assert_eq!(best(750.0, 400.0, Compact), Wide);
        assert_eq!(best(364.0, 480.0, Wide), Upright);
        assert_eq!(best(364.0, 212.0, Upright), Compact);
        assert_eq!(best(750.0, 260.0, Wide), Compact);
        for on_show in [Wide, Compact] {
            assert_eq!(best(750.0, 328.0, on_show), on_show);
        }
    }
}
