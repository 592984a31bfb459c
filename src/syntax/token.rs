//! The tokens of ML. The grammar reads each as one character, which is its number here.
//!
//! grammar/ml_tokens.pest has the same table, and names some runs of it, so the order matters.

#[rustfmt::skip]
#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t-\r]+")]
#[logos(skip(r#"# *[0-9]+ *"[^\n]*"#, allow_greedy = true))]
#[logos(subpattern foreign = r"[\p{XID_Start}--[a-zA-ZλΛ]]")]
#[logos(subpattern rest = r"[\p{XID_Continue}']")]
#[logos(subpattern symbol = r"[<=>?@$%&*+\-./:^|!~]")]
#[logos(subpattern binding = r"[<=>*+\-/@^|$&](?&symbol)*")]
#[logos(subpattern exponent = r"[+-]?[0-9][0-9_]*")]
#[repr(u8)]
pub(super) enum Token {
    // What joins two operands
    #[token(";")] Semicolon = b'!',
    #[token(",")] Comma = b'#',
    #[token("<-", priority = 4)] Sets = b'$',
    #[regex(r"[<=>*+\-/@^|$%&](?&symbol)*|!=|:=|mod|land|lor|lxor|lsl|lsr|asr|or", priority = 3)]
    Infix = b'%',
    #[token("::")] Cons = b'&',
    #[token("&&", priority = 4)] Ampersands = b'(',
    #[token("=", priority = 4)] Equals = b')',
    #[token("=>", priority = 4)] FatArrow = b'*',
    #[token("*", priority = 4)] Star = b'+',
    /// The `/` of `t/2`, which may number a type.
    NumberSlash = b',',
    #[token("+", priority = 4)] Plus = b'-',
    #[token("-", priority = 4)] Minus = b'.',
    #[regex(r"[+-]\.", priority = 4)] FloatSign = b'/',
    /// Stands before two tokens that are written as one, and may be read as one: `=-`, `'a'b`.
    Joined = b'0',
    #[token(".")] Dot = b'1',
    /// A dot with a capitalised word before it and no space around it.
    PathDot = b'2',

    // What begins an atom
    #[token("(")] Lparen = b'3',
    #[token("[")] Lbracket = b'4',
    #[token("[|")] Larray = b'5',
    #[token("{")] Lbrace = b'6',
    #[token("begin")] Begin = b'7',
    #[token("λ")] #[token("\\")] Lambda = b'8',
    #[token("!")] Bang = b'9',
    #[regex(r"[!~?](?&symbol)+", priority = 2)] Prefix = b':',
    #[regex(r"([0-9][0-9_]*(\.[0-9_]*)?([eE](?&exponent))?|0[oO][0-7][0-7_]*|0[bB][01][01_]*)[lLn]?")]
    #[regex(r"0[xX][0-9a-fA-F][0-9a-fA-F_]*(\.[0-9a-fA-F_]*)?([pP](?&exponent))?[lLn]?")]
    Number = b';',
    #[regex(r#""|\{\|"#)] String = b'<',
    #[regex("true|false", priority = 3)] Boolean = b'=',
    #[regex(r#"'([^\\']|\\([\\'"ntbr ]|[0-9]{3}|x[0-9a-fA-F]{2}|o[0-3][0-7]{2}))'"#, priority = 2)]
    Character = b'>',
    /// A character such as `'a'`, which is a variable where a type is wanted.
    #[regex(r"'\p{XID_Start}'", priority = 3)] Letter = b'?',
    #[regex("[A-Z](?&rest)*")] Capitalised = b'@',
    #[regex("[a-z](?&rest)*|_(?&rest)+", priority = 1)] Name = b'A',
    /// A name whose first letter is not ASCII.
    #[regex("(?&foreign)(?&rest)*", priority = 1)] Greek = b'B',
    #[token("μ")] Mu = b'C',
    /// A name such as `μa`, which binds a variable where a type is wanted.
    #[regex(r"μ'?(\p{XID_Start}|_(?&rest))(?&rest)*", priority = 2)]
    MuName = b'D',
    #[token("fn")] Fn = b'E',
    #[token("forall")] ForallWord = b'F',
    #[token("exists")] ExistsWord = b'G',
    #[token("letrec")] Letrec = b'H',

    // What begins any other expression
    #[token("let")] Let = b'I',
    #[token("fun")] Fun = b'J',
    #[token("match")] Match = b'K',
    #[token("if")] If = b'L',
    #[token("function")] Function = b'M',
    #[token("try")] Try = b'N',
    #[token("for")] For = b'O',
    #[token("while")] While = b'P',
    #[token("assert")] Assert = b'Q',
    #[token("lazy")] Lazy = b'R',
    #[token("∀")] Forall = b'S',
    #[token("∃")] Exists = b'T',
    #[regex("let(?&binding)")] LetOperator = b'U',

    // The rest
    #[regex("and(?&binding)")] AndOperator = b'V',
    #[token("and")] And = b'W',
    #[token("as")] As = b'X',
    #[token("do")] Do = b'Y',
    #[token("done")] Done = b'Z',
    #[token("else")] Else = b'[',
    #[token("end")] End = b']',
    #[token("exception")] Exception = b'^',
    #[token("external")] External = b'_',
    #[token("in")] In = b'`',
    #[token("mutable")] Mutable = b'a',
    #[token("nonrec")] Nonrec = b'b',
    #[token("of")] Of = b'c',
    #[token("open")] Open = b'd',
    #[token("rec")] Rec = b'e',
    #[token("then")] Then = b'f',
    #[token("type")] Type = b'g',
    #[token("val")] Val = b'h',
    #[token("when")] When = b'i',
    #[token("with")] With = b'j',
    #[regex("to|downto", priority = 3)] Direction = b'k',
    #[token(")")] Rparen = b'l',
    #[token("]")] Rbracket = b'm',
    #[token("|]")] Rarray = b'n',
    #[token("}")] Rbrace = b'o',
    #[token("->", priority = 4)] Arrow = b'p',
    #[token("|", priority = 4)] Bar = b'q',
    #[token(":")] Colon = b'r',
    #[token("..")] Dots = b's',
    #[token(";;")] Semicolons = b't',
    #[token("_")] Underscore = b'u',
    #[regex(r"'([a-zA-Z]|(?&foreign))(\p{XID_Continue}(?&rest)*)?|'_\p{XID_Continue}(?&rest)*")]
    TypeVariable = b'v',
    /// What no rule takes, OCaml's other keywords too.
    #[regex("class|constraint|functor|include|inherit|initializer|method|module", priority = 3)]
    #[regex("new|object|private|sig|struct|virtual|:>", priority = 3)]
    Unknown = b'w',
    Eof = b'x',
    /// The opening of a comment or an attribute. The grammar never sees one.
    #[token("(*")] #[token("[@")] Aside = b'y',
}
