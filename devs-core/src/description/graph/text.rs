//! Prints trees as the Rust that `graph!` reads back into the same trees.

use core::fmt::{self, Display, Formatter};

use super::{Action, Expr, Function, Real};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Block,
    Or,
    And,
    Comparison,
    /// Rust binds `as` tighter than this, but would take the `<` after a type for generics.
    Cast,
    Sum,
    Product,
    Prefix,
    Atom,
}

fn infix(function: Function) -> Option<(&'static str, Binding)> {
    Some(match function {
        Function::Or => ("||", Binding::Or),
        Function::And => ("&&", Binding::And),
        Function::Equal => ("==", Binding::Comparison),
        Function::NotEqual => ("!=", Binding::Comparison),
        Function::Less => ("<", Binding::Comparison),
        Function::LessEqual => ("<=", Binding::Comparison),
        Function::Greater => (">", Binding::Comparison),
        Function::GreaterEqual => (">=", Binding::Comparison),
        Function::Add => ("+", Binding::Sum),
        Function::Subtract => ("-", Binding::Sum),
        Function::Multiply => ("*", Binding::Product),
        Function::Divide | Function::Quotient => ("/", Binding::Product),
        Function::Remainder => ("%", Binding::Product),
        _ => return None,
    })
}

fn method(function: Function) -> Option<&'static str> {
    Some(match function {
        Function::Abs => "abs",
        Function::Min => "min",
        Function::Max => "max",
        Function::Power => "powf",
        Function::Sqrt => "sqrt",
        Function::Exp => "exp",
        Function::Ln => "ln",
        Function::Floor => "floor",
        Function::Ceil => "ceil",
        Function::Round => "round",
        _ => return None,
    })
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Integer(value) if *value < 0 => Binding::Prefix,
        Expr::Real(Real(value)) if value.is_sign_negative() => Binding::Prefix,
        Expr::Cast(..) => Binding::Cast,
        Expr::Rust(_) | Expr::Apply(Function::If, _) => Binding::Block,
        Expr::Apply(Function::Negate | Function::Not, _) => Binding::Prefix,
        Expr::Apply(Function::Equal, operands) if matches!(operands[..], [Expr::Length(_), Expr::Integer(0)]) => {
            Binding::Atom
        }
        Expr::Apply(function, _) => infix(*function).map_or(Binding::Atom, |(_, binding)| binding),
        _ => Binding::Atom,
    }
}

/// The expression, in parentheses unless it binds tighter than `than`.
fn tighter(expr: &Expr, than: Binding) -> impl Display {
    fmt::from_fn(move |f| if binding(expr) > than { write!(f, "{expr}") } else { write!(f, "({expr})") })
}

fn separated<T: Display>(items: &[T], separator: &str) -> impl Display {
    fmt::from_fn(move |f| {
        items.iter().enumerate().try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { "" } else { separator }))
    })
}

/// Whether it is a real whose type rustc may not know in time to find a method.
fn is_bare_real(expr: &Expr) -> bool {
    match expr {
        Expr::Real(_) | Expr::Apply(Function::Uniform, _) => true,
        Expr::Apply(Function::If, operands) => operands.iter().skip(1).any(is_bare_real),
        Expr::Apply(function, operands) => {
            (infix(*function).is_some() || *function == Function::Negate) && operands.iter().any(is_bare_real)
        }
        _ => false,
    }
}

fn application(function: Function, operands: &[Expr], f: &mut Formatter<'_>) -> fmt::Result {
    let all = separated(operands, ", ");
    match (function, operands) {
        (Function::Equal, [Expr::Length(list), Expr::Integer(0)]) => write!(f, "self.{list}.is_empty()"),
        (_, [left, right]) if let Some((operator, level)) = infix(function) => {
            if level == Binding::Comparison {
                write!(f, "{}", tighter(left, Binding::Cast))?;
            } else if binding(left) == level {
                write!(f, "{left}")?;
            } else {
                write!(f, "{}", tighter(left, level))?;
            }
            write!(f, " {operator} {}", tighter(right, level))
        }
        (_, [receiver, rest @ ..]) if let Some(name) = method(function) => {
            if is_bare_real(receiver) {
                write!(f, "f64::{name}({all})")
            } else {
                write!(f, "{}.{name}({})", tighter(receiver, Binding::Prefix), separated(rest, ", "))
            }
        }
        (Function::Negate, [operand]) => write!(f, "-{}", tighter(operand, Binding::Prefix)),
        (Function::Not, [operand]) => write!(f, "!{}", tighter(operand, Binding::Prefix)),
        (Function::If, [condition, then, otherwise]) => write!(f, "if {condition} {{ {then} }} else {{ {otherwise} }}"),
        (Function::Uniform | Function::UniformInteger, [low, high]) => {
            write!(f, "cx.rng().uniform({}..={})", tighter(low, Binding::Block), tighter(high, Binding::Block))
        }
        (Function::Chance, _) => write!(f, "cx.rng().chance({all})"),
        (Function::Exponential, _) => write!(f, "cx.rng().exponential({all})"),
        (Function::Normal, _) => write!(f, "cx.rng().normal({all})"),
        (Function::CdppRand, _) => write!(f, "cdpp::rand({all}, cx)"),
        (Function::CdppRound, _) => write!(f, "cdpp::round({all})"),
        (Function::CdppCompare, _) => write!(f, "cdpp::compare({all})"),
        (Function::CdppBetween, _) => write!(f, "cdpp::between({all})"),
        // A file gave the function the wrong number of arguments.
        _ => write!(f, "{function:?}({all})"),
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Real(Real(value)) => match *value {
                f64::INFINITY => f.write_str("f64::INFINITY"),
                f64::NEG_INFINITY => f.write_str("f64::NEG_INFINITY"),
                value if value.is_nan() => f.write_str("f64::NAN"),
                value => write!(f, "{value:?}"),
            },
            Self::List(items) if items.is_empty() => f.write_str("VecDeque::new()"),
            Self::List(items) => write!(f, "VecDeque::from([{}])", separated(items, ", ")),
            Self::Variable(name) => write!(f, "self.{name}"),
            Self::Length(name) => write!(f, "self.{name}.len()"),
            Self::Front(name) => write!(f, "self.{name}[0]"),
            Self::Message => f.write_str("value"),
            Self::Now => f.write_str("cx.now().as_f64()"),
            Self::Elapsed => f.write_str("cx.elapsed().as_f64()"),
            Self::Remaining => f.write_str("cx.remaining().as_f64()"),
            Self::Apply(function, operands) => application(*function, operands, f),
            Self::Cast(value, to) => write!(f, "{} as {to}", tighter(value, Binding::Product)),
            Self::Rust(text) => f.write_str(text),
        }
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assign(name, Expr::Apply(function, operands))
                if let [Expr::Variable(first), second] = &operands[..]
                    && let Some((operator, Binding::Sum | Binding::Product)) = infix(*function)
                    && first == name =>
            {
                write!(f, "self.{name} {operator}= {second};")
            }
            Self::Assign(name, value) => write!(f, "self.{name} = {value};"),
            Self::Push(name, value) => write!(f, "self.{name}.push_back({value});"),
            Self::Pop(name) => write!(f, "self.{name}.pop_front();"),
            Self::Clear(name) => write!(f, "self.{name}.clear();"),
            Self::If(condition, then, otherwise) => {
                write!(f, "if {condition} {{ {} }}", separated(then, " "))?;
                if otherwise.is_empty() { Ok(()) } else { write!(f, " else {{ {} }}", separated(otherwise, " ")) }
            }
            Self::Fail(message) => write!(f, "cx.fail({message:?});"),
            Self::Rust(text) => f.write_str(text),
        }
    }
}
