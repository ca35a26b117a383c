//! Types: inferring them, laying them out in words, and naming them.

use std::rc::Rc;

use ringside_machine::Integer;

/// An index into [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ty(usize);

/// The types that have a name of their own, in the order of the constants below.
const PRIMITIVES: [(&str, Kind); 9] = [
    ("bool", Kind::Bool),
    ("u8", Kind::Integer(Integer::U8)),
    ("u16", Kind::Integer(Integer::U16)),
    ("u32", Kind::Integer(Integer::U32)),
    ("i8", Kind::Integer(Integer::I8)),
    ("i16", Kind::Integer(Integer::I16)),
    ("i32", Kind::Integer(Integer::I32)),
    ("usize", Kind::Integer(Integer::U32)),
    ("!", Kind::Never),
];

impl Ty {
    pub const BOOL: Self = Self(0);
    pub const U8: Self = Self(1);
    pub const U16: Self = Self(2);
    pub const U32: Self = Self(3);
    pub const I32: Self = Self(6);
    pub const USIZE: Self = Self(7);
    pub const NEVER: Self = Self(8);
    pub const UNIT: Self = Self(9);

    pub fn primitive(name: &str) -> Option<Self> {
        PRIMITIVES
            .iter()
            .position(|(own, _)| *own == name)
            .map(Self)
    }
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub parameters: Rc<[Ty]>,
    pub result: Ty,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Not inferred yet.
    Unknown,
    /// Some integer type. It becomes `i32` if nothing says otherwise.
    UnknownInteger,
    /// Inferred to be this other type.
    Same(Ty),
    Bool,
    Integer(Integer),
    /// The type of `return`, and of anything else that never gives a value.
    Never,
    Tuple(Rc<[Ty]>),
    Array(Ty, u32),
    Option(Ty),
    /// A struct or an enum: an index into [`Types::definitions`].
    Defined(usize),
    Pointer(Signature),
    /// As in Rust, each function has a type of its own, which coerces to a pointer.
    Function(usize, Signature),
    Atomic(Ty),
}

/// How a struct or a variant is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Unit,
    Tuple,
    Braces,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    pub style: Style,
    pub tag: u32,
    pub fields: Vec<(String, Ty)>,
}

impl Variant {
    pub fn field_types(&self) -> Vec<Ty> {
        self.fields.iter().map(|&(_, ty)| ty).collect()
    }
}

/// A struct, which has one variant and no tag, or an enum.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub is_enum: bool,
    /// A `match` on it needs a `_` arm.
    pub may_grow: bool,
    pub derives: Vec<&'static str>,
    pub variants: Vec<Variant>,
    pub words: usize,
}

/// Each `let pair = (x, x);` can double a type, so no walk over one goes on for longer than this.
const MAX_PARTS: usize = 256;

pub struct Types {
    kinds: Vec<Kind>,
    pub definitions: Vec<Definition>,
}

impl Types {
    pub fn new() -> Self {
        let mut kinds: Vec<Kind> = PRIMITIVES.into_iter().map(|(_, kind)| kind).collect();
        kinds.push(Kind::Tuple(Rc::new([])));
        Self {
            kinds,
            definitions: Vec::new(),
        }
    }

    pub fn add(&mut self, kind: Kind) -> Ty {
        if matches!(&kind, Kind::Tuple(fields) if fields.is_empty()) {
            return Ty::UNIT;
        }
        self.kinds.push(kind);
        Ty(self.kinds.len() - 1)
    }

    /// What the type has been inferred to be so far.
    pub fn resolve(&self, mut ty: Ty) -> Ty {
        while let Kind::Same(other) = self.kinds[ty.0] {
            ty = other;
        }
        ty
    }

    pub fn kind(&self, ty: Ty) -> &Kind {
        &self.kinds[self.resolve(ty).0]
    }

    pub fn is_integer(&self, ty: Ty) -> bool {
        matches!(self.kind(ty), Kind::Integer(_) | Kind::UnknownInteger)
    }

    pub fn is_scalar(&self, ty: Ty) -> bool {
        self.is_integer(ty) || self.resolve(ty) == Ty::BOOL
    }

    /// The type that the machine computes a value of this type in.
    pub fn integer(&self, ty: Ty) -> Integer {
        match *self.kind(ty) {
            Kind::Integer(integer) => integer,
            Kind::Bool => Integer::U8,
            _ => Integer::I32,
        }
    }

    pub fn signature(&self, ty: Ty) -> Option<&Signature> {
        match self.kind(ty) {
            Kind::Pointer(signature) | Kind::Function(_, signature) => Some(signature),
            _ => None,
        }
    }

    pub fn definition(&self, ty: Ty) -> Option<&Definition> {
        match *self.kind(ty) {
            Kind::Defined(id) => Some(&self.definitions[id]),
            _ => None,
        }
    }

    /// The type and all that is written inside it, or `None` if that is too much.
    /// With `signatures` false, it leaves out what functions take and give.
    pub fn parts(&self, ty: Ty, signatures: bool) -> Option<Vec<Ty>> {
        let mut parts = vec![self.resolve(ty)];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            match self.kind(part) {
                Kind::Tuple(fields) => {
                    parts.extend(fields.iter().map(|&field| self.resolve(field)))
                }
                Kind::Array(inner, _) | Kind::Option(inner) => parts.push(self.resolve(*inner)),
                Kind::Pointer(signature) | Kind::Function(_, signature) if signatures => {
                    parts.extend(signature.parameters.iter().chain([&signature.result]));
                }
                _ => {}
            }
            if parts.len() > MAX_PARTS {
                return None;
            }
            next += 1;
        }
        Some(parts)
    }

    pub fn holds_atomic(&self, mut ty: Ty) -> bool {
        while let Kind::Array(element, _) = *self.kind(ty) {
            ty = element;
        }
        matches!(self.kind(ty), Kind::Atomic(_))
    }

    /// The first part of the type that does not implement a derivable trait.
    pub fn lacks(&self, ty: Ty, derive: &str) -> Option<Ty> {
        self.parts(ty, false)?
            .into_iter()
            .find(|&part| match self.kind(part) {
                Kind::Defined(id) => !self.definitions[*id].derives.contains(&derive),
                Kind::Function(..) | Kind::Atomic(_) => true,
                _ => false,
            })
    }

    /// Makes two types the same, if inference allows it.
    pub fn unify(&mut self, a: Ty, b: Ty) -> bool {
        let mut pairs = vec![(a, b)];
        for _ in 0..=MAX_PARTS {
            let Some((a, b)) = pairs.pop() else {
                return true;
            };
            // The newer one is made to point at the older, which keeps the chains short.
            let older = self.resolve(a).min(self.resolve(b));
            let newer = self.resolve(a).max(self.resolve(b));
            let fits = match (self.kinds[newer.0].clone(), self.kinds[older.0].clone()) {
                _ if older == newer => true,
                (Kind::Unknown, _) => self.bind(newer, older),
                (_, Kind::Unknown) => self.bind(older, newer),
                (Kind::UnknownInteger, Kind::UnknownInteger | Kind::Integer(_)) => {
                    self.bind(newer, older)
                }
                (Kind::Tuple(a), Kind::Tuple(b)) => {
                    pairs.extend(a.iter().copied().zip(b.iter().copied()));
                    a.len() == b.len()
                }
                (Kind::Array(a, a_length), Kind::Array(b, b_length)) => {
                    pairs.push((a, b));
                    a_length == b_length
                }
                (Kind::Option(a), Kind::Option(b)) | (Kind::Atomic(a), Kind::Atomic(b)) => {
                    pairs.push((a, b));
                    true
                }
                (Kind::Pointer(a), Kind::Pointer(b)) => {
                    pairs.extend(
                        a.parameters
                            .iter()
                            .copied()
                            .zip(b.parameters.iter().copied()),
                    );
                    pairs.push((a.result, b.result));
                    a.parameters.len() == b.parameters.len()
                }
                (Kind::Defined(a), Kind::Defined(b))
                | (Kind::Function(a, _), Kind::Function(b, _)) => a == b,
                _ => false,
            };
            if !fits {
                return false;
            }
        }
        false
    }

    /// It fails if the type would contain itself.
    fn bind(&mut self, unknown: Ty, ty: Ty) -> bool {
        let fits = self
            .parts(ty, false)
            .is_some_and(|parts| !parts.contains(&unknown));
        if fits {
            self.kinds[unknown.0] = Kind::Same(ty);
        }
        fits
    }

    /// How many words a value takes. Inference must have finished.
    pub fn words(&self, ty: Ty) -> usize {
        match self.kind(ty) {
            Kind::Never => 0,
            Kind::Tuple(fields) => self.total_words(fields.iter().copied()),
            Kind::Array(element, length) => self.words(*element).saturating_mul(*length as usize),
            Kind::Option(value) => self.words(*value).saturating_add(1),
            Kind::Defined(id) => self.definitions[*id].words,
            _ => 1,
        }
    }

    pub fn total_words(&self, types: impl Iterator<Item = Ty>) -> usize {
        types
            .map(|ty| self.words(ty))
            .fold(0, usize::saturating_add)
    }

    /// The variants of an enum or an `Option`, or the one of a struct or a tuple.
    pub fn variant(&self, ty: Ty, index: usize) -> Option<Variant> {
        let numbered = |name: &str, style, fields: &[Ty]| Variant {
            name: name.into(),
            style,
            tag: index as u32,
            fields: (fields.iter().enumerate())
                .map(|(at, &field)| (at.to_string(), field))
                .collect(),
        };
        match (self.kind(ty), index) {
            (Kind::Tuple(fields), 0) => Some(numbered("", Style::Tuple, fields)),
            (Kind::Option(_), 0) => Some(numbered("None", Style::Unit, &[])),
            (Kind::Option(value), 1) => Some(numbered("Some", Style::Tuple, &[*value])),
            (Kind::Defined(id), _) => self.definitions[*id].variants.get(index).cloned(),
            _ => None,
        }
    }

    pub fn variants(&self, ty: Ty) -> Vec<Variant> {
        (0..).map_while(|index| self.variant(ty, index)).collect()
    }

    /// The first word of a value of this variant, if the type is an enum.
    pub fn tag(&self, ty: Ty, variant: usize) -> Option<u32> {
        match self.kind(ty) {
            Kind::Option(_) => Some(variant as u32),
            Kind::Defined(id) if self.definitions[*id].is_enum => {
                Some(self.definitions[*id].variants[variant].tag)
            }
            _ => None,
        }
    }

    /// The offset and the type of a field, or of an element of an array.
    pub fn field(&self, ty: Ty, variant: usize, index: usize) -> (usize, Ty) {
        match self.kind(ty) {
            Kind::Array(element, _) => (index * self.words(*element), *element),
            Kind::Tuple(fields) => (
                self.total_words(fields[..index].iter().copied()),
                fields[index],
            ),
            Kind::Option(value) => (1, *value),
            Kind::Defined(id) => {
                let definition = &self.definitions[*id];
                let fields = &definition.variants[variant].fields;
                let before = self.total_words(fields[..index].iter().map(|&(_, field)| field));
                (usize::from(definition.is_enum) + before, fields[index].1)
            }
            // An atomic is built from its value.
            _ => (0, ty),
        }
    }

    /// For a message, such as "`u8`" or "an integer".
    pub fn describe(&self, ty: Ty) -> String {
        match self.kind(ty) {
            Kind::UnknownInteger => "an integer".into(),
            _ if self.resolve(ty) == Ty::UNIT => "no value".into(),
            _ => format!("`{}`", self.name(ty)),
        }
    }

    pub fn name(&self, ty: Ty) -> String {
        if self.parts(ty, true).is_none() {
            return "…".into();
        }
        let list = |types: &[Ty]| {
            types
                .iter()
                .map(|&ty| self.name(ty))
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self.kind(ty) {
            Kind::Unknown | Kind::Same(_) => "_".into(),
            Kind::UnknownInteger => "{integer}".into(),
            Kind::Bool | Kind::Integer(_) | Kind::Never => PRIMITIVES[self.resolve(ty).0].0.into(),
            Kind::Tuple(fields) if fields.len() == 1 => format!("({},)", list(fields)),
            Kind::Tuple(fields) => format!("({})", list(fields)),
            Kind::Array(element, length) => format!("[{}; {length}]", self.name(*element)),
            Kind::Option(value) => format!("Option<{}>", self.name(*value)),
            Kind::Defined(id) => self.definitions[*id].name.clone(),
            Kind::Pointer(signature) | Kind::Function(_, signature) => match signature.result {
                Ty::UNIT => format!("fn({})", list(&signature.parameters)),
                result => format!(
                    "fn({}) -> {}",
                    list(&signature.parameters),
                    self.name(result)
                ),
            },
            Kind::Atomic(value) => {
                let name = self.name(*value);
                format!("Atomic{}{}", name[..1].to_uppercase(), &name[1..])
            }
        }
    }
}
