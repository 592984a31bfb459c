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
    /// Stands before two tokens that are written as one, and may be read as one: `=-`, `μa`, `'a'b`.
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
    #[token("fn")] Fn = b'D',
    #[token("forall")] ForallWord = b'E',
    #[token("exists")] ExistsWord = b'F',
    #[token("letrec")] Letrec = b'G',

    // What begins any other expression
    #[token("let")] Let = b'H',
    #[token("fun")] Fun = b'I',
    #[token("match")] Match = b'J',
    #[token("if")] If = b'K',
    #[token("function")] Function = b'L',
    #[token("try")] Try = b'M',
    #[token("for")] For = b'N',
    #[token("while")] While = b'O',
    #[token("assert")] Assert = b'P',
    #[token("lazy")] Lazy = b'Q',
    #[token("∀")] Forall = b'R',
    #[token("∃")] Exists = b'S',
    #[regex("let(?&binding)")] LetOperator = b'T',

    // The rest
    #[regex("and(?&binding)")] AndOperator = b'U',
    #[token("and")] And = b'V',
    #[token("as")] As = b'W',
    #[token("do")] Do = b'X',
    #[token("done")] Done = b'Y',
    #[token("else")] Else = b'Z',
    #[token("end")] End = b'[',
    #[token("exception")] Exception = b']',
    #[token("external")] External = b'^',
    #[token("in")] In = b'_',
    #[token("mutable")] Mutable = b'`',
    #[token("nonrec")] Nonrec = b'a',
    #[token("of")] Of = b'b',
    #[token("open")] Open = b'c',
    #[token("rec")] Rec = b'd',
    #[token("then")] Then = b'e',
    #[token("type")] Type = b'f',
    #[token("val")] Val = b'g',
    #[token("when")] When = b'h',
    #[token("with")] With = b'i',
    #[regex("to|downto", priority = 3)] Direction = b'j',
    #[token(")")] Rparen = b'k',
    #[token("]")] Rbracket = b'l',
    #[token("|]")] Rarray = b'm',
    #[token("}")] Rbrace = b'n',
    #[token("->", priority = 4)] Arrow = b'o',
    #[token("|", priority = 4)] Bar = b'p',
    #[token(":")] Colon = b'q',
    #[token("..")] Dots = b'r',
    #[token(";;")] Semicolons = b's',
    #[token("_")] Underscore = b't',
    #[regex(r"'([a-zA-Z]|(?&foreign))(\p{XID_Continue}(?&rest)*)?|'_\p{XID_Continue}(?&rest)*")]
    TypeVariable = b'u',
    /// What no rule takes, OCaml's other keywords too.
    #[regex("class|constraint|functor|include|inherit|initializer|method|module", priority = 3)]
    #[regex("new|object|private|sig|struct|virtual|:>", priority = 3)]
    Unknown = b'v',
    Eof = b'w',
    /// The opening of a comment or an attribute. The grammar never sees one.
    #[token("(*")] #[token("[@")] Aside = b'x',
}
