//! Where on the site the user is, which is kept in the URL's fragment.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Route {
    #[default]
    Play,
    Lessons,
    Lesson(String),
    Glossary,
    Guide,
}

impl Route {
    pub fn current() -> Self {
        Self::parse(
            &web_sys::window()
                .and_then(|window| window.location().hash().ok())
                .unwrap_or_default(),
        )
    }

    fn parse(fragment: &str) -> Self {
        let fixed = [Self::Lessons, Self::Glossary, Self::Guide]
            .into_iter()
            .find(|route| route.href() == fragment);
        fixed
            .or_else(|| Some(Self::Lesson(fragment.strip_prefix("#lesson=")?.into())))
            .unwrap_or_default()
    }

    pub fn href(&self) -> String {
        match self {
            Self::Play => "#play".into(),
            Self::Lessons => "#lessons".into(),
            Self::Lesson(id) => format!("#lesson={id}"),
            Self::Glossary => "#glossary".into(),
            Self::Guide => "#guide".into(),
        }
    }

    /// Puts it in the address bar, and so in the browser's history.
    pub fn go(&self) {
        drop(web_sys::window().map(|window| window.location().set_hash(&self.href())));
    }
}

#[cfg(test)]
mod tests {
    use super::Route;

    #[test]
    fn links_are_frozen() {
        let routes = [
            "",
            "#play",
            "#lessons",
            "#lesson=heavy-isr",
            "#glossary",
            "#guide",
        ]
        .map(Route::parse);
        assert_eq!(
            routes,
            [
                Route::Play,
                Route::Play,
                Route::Lessons,
                Route::Lesson("heavy-isr".into()),
                Route::Glossary,
                Route::Guide
            ]
        );
    }
}
