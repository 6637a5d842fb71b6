import { useData } from 'vitepress';
import DefaultTheme from 'vitepress/theme';
import { h, onMounted, ref, watch } from 'vue';

let drawn = 0;

const MermaidDiagram = {
  props: ['source'],
  setup(props) {
    const { isDark } = useData();
    const svg = ref('');
    async function draw() {
      const { default: mermaid } = await import('mermaid');
      // Labels are measured outside the page, whose taller lines would not fit them.
      const themeCSS = 'p { line-height: 1.5; }';
      mermaid.initialize({ startOnLoad: false, theme: isDark.value ? 'dark' : 'neutral', themeCSS });
      svg.value = (await mermaid.render(`diagram-${drawn++}`, props.source)).svg;
    }
    onMounted(() => watch(isDark, draw, { immediate: true }));
    return () => h('div', { class: 'vp-raw', innerHTML: svg.value });
  },
};

export default {
  extends: DefaultTheme,
  enhanceApp: ({ app }) => app.component('MermaidDiagram', MermaidDiagram),
};
