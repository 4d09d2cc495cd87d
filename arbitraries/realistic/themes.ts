import type { Scene } from './scene.js'
import type { TextOf } from './sources.js'
import type { Subject } from './words.js'

/** What one record is about, so that its title, description and category agree. */
type Theme = readonly [title: string, description: string, category?: string, price?: string]

const themesIn = (table: string): Theme[] => table.split(/\n */).map((line) => line.split('|') as unknown as Theme)

const PRODUCTS = themesIn(`Cotton Crew T-Shirt|A soft everyday shirt in organic cotton.|Clothing|19
  Merino Wool Sweater|A warm, light sweater that keeps its shape.|Clothing|79
  Waterproof Rain Jacket|A packable jacket with taped seams and a hood.|Clothing|95
  Trail Running Shoes|Light shoes with a firm grip on wet ground.|Sports|110
  Yoga Mat|A thick mat that does not slip, with a carrying strap.|Sports|32
  Steel Water Bottle|Keeps drinks cold for a day, or hot for twelve hours.|Outdoors|24
  Two-Person Tent|A light tent that one person can pitch in five minutes.|Outdoors|180
  Canvas Backpack|A roomy bag with a padded sleeve for a laptop.|Accessories|58
  Leather Wallet|A slim wallet with room for six cards.|Accessories|39
  Wireless Headphones|Over-ear headphones with thirty hours of battery.|Electronics|129
  Mechanical Keyboard|A compact keyboard with quiet switches.|Electronics|89
  Portable Speaker|A small speaker with a full sound, safe in the rain.|Electronics|49
  USB-C Charger|Charges a laptop and a phone at the same time.|Electronics|29
  Ceramic Coffee Mug|A glazed mug that is safe in the dishwasher.|Kitchen|12
  Cast Iron Skillet|A seasoned pan for the stove and the oven.|Kitchen|35
  Electric Kettle|Boils a litre of water in three minutes.|Kitchen|42
  Oak Desk Lamp|An adjustable lamp with a warm, dimmable light.|Home|64
  Linen Pillowcase|Washed linen that gets softer with use.|Home|22
  Ergonomic Office Chair|A mesh chair with adjustable arms and back support.|Furniture|249
  Dotted Notebook|A hardback notebook with 192 numbered pages.|Stationery|14`)

const ARTICLES =
  themesIn(`Getting started with remote work|A short guide to setting up a home office and keeping a routine.|Work
  Five tips for better sleep|Small changes in the evening that make mornings easier.|Health
  How we cut our build time in half|What we measured, what we changed and what we would do again.|Engineering
  A weekend in Lisbon|Where to stay, what to eat and how to get around.|Travel
  Baking your first sourdough loaf|A simple recipe that needs only flour, water, salt and time.|Food
  What is new in the spring release|Faster search, a new dashboard and many small fixes.|News
  Planning a budget that lasts|How to track what you spend without giving up after a month.|Finance
  Lessons from our first year|The mistakes that taught us the most about our customers.|Business
  Growing herbs on a balcony|The plants that do well in pots, and how often to water them.|Gardening
  Writing clear bug reports|The three things that every good report includes.|Engineering
  Training for a first half marathon|A twelve-week plan for people who can already run five kilometres.|Health
  Choosing the right camera|What matters for a beginner, and what can wait.|Photography`)

const TASKS =
  themesIn(`Fix the login redirect|After signing in, users land on the home page instead of the page they asked for.|Bug
  Update the pricing page|The new plans start next month, and the page still shows the old ones.|Content
  Add export to CSV|Customers want to download their reports and open them in a spreadsheet.|Feature
  Review the quarterly budget|Check the figures with each team before Friday's meeting.|Finance
  Search is slow on large accounts|Results take over ten seconds when an account has many records.|Bug
  Write the onboarding guide|New colleagues need one page that explains their first week.|Documentation
  Renew the domain|It expires at the end of the month.|Operations
  Invoice shows the wrong address|The billing address was changed, but the invoice still has the old one.|Billing
  Prepare the customer demo|Set up a sample account and rehearse the main steps.|Sales
  Password reset email never arrives|The customer has checked the spam folder and tried twice.|Support`)

const PROJECTS = themesIn(`Website Redesign|A new look for the public site, with faster pages.|Design
  Mobile App Launch|The first release of our app for phones and tablets.|Product
  Customer Portal|One place for customers to see their orders and invoices.|Product
  Data Migration|Moving the remaining records out of the old system.|Engineering
  Spring Campaign|Emails and ads for the new season.|Marketing
  Office Move|Everything for the move to the new building.|Operations
  Security Audit|A yearly review of access, backups and suppliers.|Security
  Partner Program|Signing up and supporting our first resellers.|Sales`)

const TEAMS = themesIn(`Engineering|Builds and runs the product.
  Design|Looks after the brand and the user experience.
  Marketing|Plans campaigns and runs the website.
  Sales|Works with new and growing customers.
  Customer Support|Answers questions and solves problems for customers.
  Finance|Handles billing, payroll and reporting.
  Operations|Keeps the offices and suppliers running.
  Research|Studies how people use the product.`)

const EVENTS = themesIn(`Weekly Team Meeting|Updates from each team, and plans for the week.|Meeting
  Product Demo|A walk through the newest features, with time for questions.|Webinar
  Design Review|Feedback on the latest drafts before they go to development.|Meeting
  Community Meetup|Short talks, followed by food and drinks.|Social
  Intro Call|A first conversation about what you need.|Call
  Photography Workshop|A practical session for beginners. Bring your own camera.|Workshop
  Quarterly Planning|Agreeing on the goals for the next three months.|Meeting
  Summer Picnic|An afternoon in the park for colleagues and their families.|Social`)

const COURSES = themesIn(`Introduction to Statistics|Averages, spread and sampling, with everyday examples.|Mathematics
  Spanish for Beginners|The words and phrases that you need for a first trip.|Languages
  Web Development Basics|Build and publish a small site from scratch.|Computing
  Creative Writing|Weekly exercises in character, plot and dialogue.|Arts
  Personal Finance|Budgets, savings and loans, explained simply.|Business
  First Aid Essentials|What to do in the minutes before help arrives.|Health`)

const NOTICES = themesIn(`Your order has shipped|It should arrive within three working days.|Orders
  Welcome aboard|Thanks for signing up. Here is how to get started.|Account
  Your invoice is ready|You can download it from your account.|Billing
  New comment on your post|Someone has replied to what you wrote.|Activity
  Your password was changed|If this was not you, please contact support.|Security
  Reminder: meeting tomorrow|It starts at ten, and the agenda is attached.|Calendar`)

const REVIEWS = themesIn(`Just what I needed|It arrived on time and works as described.
  Good value|The quality is better than I expected for the price.
  Does the job|It took a while to set up, but I have had no problems since.
  Would order again|Friendly service and careful packing.
  Solid, with small flaws|I like it overall, though the instructions could be clearer.`)

const PLANS = themesIn(`Starter|For individuals who are getting started.||9
  Basic|The essentials for a small team.||19
  Pro|More storage and priority support.||49
  Business|Advanced controls for growing companies.||99
  Enterprise|Custom limits and a dedicated contact.||299`)

const CATEGORIES = themesIn(`Electronics|Phones, computers and accessories.
  Clothing|Clothes and shoes for every season.
  Kitchen|Cookware, tableware and small appliances.
  Sports|Equipment for training and team games.
  Books|Fiction, reference and children's books.
  Garden|Plants, tools and outdoor furniture.
  Travel|Guides, luggage and ideas for trips.
  Health|Fitness, food and personal care.
  Music|Instruments, records and lessons.
  Office|Stationery and supplies for work.`)

const JOBS = themesIn(`Software Engineer|Build and maintain the services behind our product.|Engineering
  Product Manager|Decide what we build next, together with customers.|Product
  Account Executive|Win new customers and look after existing ones.|Sales
  Support Specialist|Help customers by email and phone.|Support
  Data Analyst|Turn our data into reports that teams can act on.|Analytics
  Graphic Designer|Create the visuals for our site and campaigns.|Design
  Accountant|Keep the books and prepare the monthly close.|Finance
  Office Manager|Keep the office running smoothly.|Operations`)

/** These fit a thing of any kind. */
const OTHERS = themesIn(`General|Used when nothing more specific applies.|General
  Marketing|Set up for the marketing team.|Marketing
  Customer Support|Used by the support team in their daily work.|Support
  Internal|For internal use only.|Operations
  Production|Used by the live service.|Engineering
  Main Office|Shared by everyone at the main office.|Operations
  Sales|Set up for the sales team.|Sales
  Onboarding|Used when new customers get started.|Support
  Reporting|Used for the monthly reports.|Finance
  Partners|Shared with our partners.|Sales`)

const THEMES: Partial<Record<Subject, readonly Theme[]>> = {
  product: PRODUCTS,
  article: ARTICLES,
  task: TASKS,
  project: PROJECTS,
  team: TEAMS,
  event: EVENTS,
  course: COURSES,
  notice: NOTICES,
  review: REVIEWS,
  plan: PLANS,
  category: CATEGORIES,
  job: JOBS,
}

/** It has no factor in common with the length of any table. */
const STRIDE = 7

/** A record with a title and no known subject reads best as an article. */
export function themeOf({ topic, subject }: Pick<Scene, 'topic' | 'subject'>): Theme {
  const themes = (subject && THEMES[subject]) ?? (topic.layout?.find(/^(title|headline)$/) ? ARTICLES : OTHERS)
  // The items of a list go through the themes in turn, so that none repeats.
  if (topic.holder && topic.layout?.isItem)
    return themes[
      (topic.holder.decided('first theme', 0, (random) => random.below(themes.length)) + topic.index * STRIDE) %
        themes.length
    ]
  return topic.decided(`theme ${subject}`, 0, (random) => random.pick(themes))
}

export const title: TextOf = (scene) => themeOf(scene)[0]
export const titleOf =
  (subject: Subject): TextOf =>
  ({ topic }) =>
    themeOf({ topic, subject })[0]
export const description: TextOf = (scene) => themeOf(scene)[1]
export const category: TextOf = (scene) => themeOf(scene)[2] || scene.draw.pick(CATEGORIES)[0]
export const jobTitle: TextOf = ({ topic }) => topic.decided('job', 0, (random) => random.pick(JOBS))[0]
export const department: TextOf = ({ topic }) => topic.decided('job', 0, (random) => random.pick(JOBS))[2]!
