/** A link and a draft as each released version wrote them, and what they hold. */
export const DOCUMENT = {
  name: 'größe.r',
  text: '(defarray a 1 2 3)\n(defmain m (read (a _ 0)) (read (a _ 1)) (println "😀 ") (println (a _ 1)))\n',
  input: 'A',
  inputFormat: 'bytes',
  inputLength: true,
  optimise: true,
  wrap: true,
  array: { names: ['a'], style: 'bits', width: 8 },
};

export const LINKS = {
  v1: 'v1.eJxNj0GKAkEMRa8S_qobisHWjdRuNrPyBrYM0Y5OgVU26YjTiOAxZuct5gJeyCNICQXu_n8JP_lnJI4Cj53e_-83-VA4mPwaPKpOtqzKIzE1NKVZ3abMIodEkSoV7qhi-qZJXb_bJtteQ7J9ohaP29-VWryxslW3CQ4h9cd877Por4NGzmQ9mgyFLiTt7Afe9CgOh95CDIMUf1Lui349DX9-dRvgl2CsHAYb97nqOlgOPYUux80vDptxkyfN9PIEkAlXlw',
};

export const DRAFTS = {
  v1: {
    'pendulum-r/draft/mjh4k2x0q8w3e1':
      '{"version":1,"savedAt":1798000000000,"name":"größe.r","text":"(defarray a 1 2 3)\\n(defmain m (read (a _ 0)) (read (a _ 1)) (println \\"😀 \\") (println (a _ 1)))\\n","input":"A","inputFormat":"bytes","inputLength":true,"optimise":true,"wrap":true,"array":{"names":["a"],"style":"bits","width":8}}',
  },
};
