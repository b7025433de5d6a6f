//! ITRANS. The transliterator lacks its virāma and misreads its accents, so it has a table here.

/// Each spelling and its sounds in SLP1. The first spelling of a sound is the one that is written.
const SPELLINGS: &str = "a=a A=A i=i I=I u=u U=U RRi=f RRI=F LLi=x LLI=X e=e ai=E o=o au=O M=M H=H .N=~ .a=' \
    k=k kh=K g=g gh=G ~N=N ch=c Ch=C j=j jh=J ~n=Y T=w Th=W D=q Dh=Q N=R t=t th=T d=d dh=D n=n \
    p=p ph=P b=b bh=B m=m y=y r=r l=l v=v sh=S Sh=z s=s h=h L=L \
    aa=A ii=I ee=I uu=U oo=U R^i=f R^I=F L^i=x L^I=X E=e O=o .m=M .n=M {\\m+}=M N^=N c=c C=C chh=C JN=Y \
    w=v S=z shh=z x=kz GY=jY dny=jY OM=oM AUM=oM .D=q .Dh=Q \
    .h= _= {}= \\'= \\`= \\\"= \\_=";
const LONGEST_SPELLING: usize = 5;

static TABLE: std::sync::LazyLock<Vec<(&str, &str)>> =
    std::sync::LazyLock::new(|| SPELLINGS.split(' ').filter_map(|pair| pair.split_once('=')).collect());

/// The longest spelling with which `text` begins, and its sounds. An accent, a virāma or a separator has none.
pub(super) fn first_letter(text: &str) -> Option<(&'static str, &'static str)> {
    TABLE.iter().copied().filter(|(spelling, _)| text.starts_with(spelling)).max_by_key(|(spelling, _)| spelling.len())
}

pub(super) fn read(text: &str) -> String {
    let (mut sounds, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(first) = rest.chars().next() {
        let as_it_is = &rest[..first.len_utf8()];
        let (spelling, sound) = first_letter(rest).unwrap_or((as_it_is, if first == '|' { "." } else { as_it_is }));
        sounds += sound;
        rest = &rest[spelling.len()..];
    }
    sounds
}

/// Writes from the end, since what follows a letter decides whether it needs a separator.
pub(super) fn write(slp1: &str) -> String {
    let (mut pieces, mut following) = (Vec::new(), String::new());
    for (at, sound) in slp1.char_indices().rev() {
        let sound = &slp1[at..at + sound.len_utf8()];
        let other = if sound == "." { "|" } else { sound };
        let spelling = TABLE.iter().find(|(_, own)| *own == sound).map_or(other, |(spelling, _)| spelling);
        let runs_on =
            first_letter(&[spelling, &following].concat()).is_some_and(|(read, _)| read.len() > spelling.len());
        let piece = [spelling, if runs_on { "_" } else { "" }].concat();
        following = piece.chars().chain(following.chars()).take(LONGEST_SPELLING).collect();
        pieces.push(piece);
    }
    pieces.into_iter().rev().collect()
}
