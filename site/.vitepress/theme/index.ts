import theme from 'vitepress/theme-without-fonts'
// This comes second, so that it overrides the theme's styles.
import './style.css'

export default theme
